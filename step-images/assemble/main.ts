import { assembleBook, serializeBook } from "../../content/assemble/index.ts";
import { Repository } from "../../content/source/repository/index.ts";
import type { Step } from "../runtime/step.ts";

const assemble: Step = async ({ book: { slug }, input, output, report }) => {
  const [sources, exercises] = [input("fetch-metadata"), input("fetch-exercises")];
  const repository = new Repository(sources.root);
  const book = repository.book(slug);
  if (!book) throw new Error(`The step's input has no book "${slug}".`);
  const html = await assembleBook(repository, book, {
    fetched: exercises.has("exercises.json") ? exercises.json("exercises.json") : undefined,
    h5p: sources.json("h5p.json"),
    uuids: sources.json("page-uuids.json"),
    report,
  });
  output.write(`${slug}.assembled.xhtml`, serializeBook(html));
};

export default assemble;
