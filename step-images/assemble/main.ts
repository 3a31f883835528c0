import { type AssembleOptions, assembleBook, serializeBook } from "../../content/assemble/index.ts";
import { converterFor, type PageConverter } from "../../content/assemble/library.ts";
import { Repository } from "../../content/source/repository/index.ts";
import type { Step } from "../runtime/step.ts";
import { hiddenOf, NOTE, type Note, spliced } from "./splice.ts";

const assemble: Step = async (context) => {
  const { input, output, report, memory } = context;
  const { slug } = context.book;
  const [sources, exercises] = [input("fetch-metadata"), input("fetch-exercises")];
  const repository = new Repository(sources.root);
  const book = repository.book(slug);
  if (!book) throw new Error(`The step's input has no book "${slug}".`);
  const file = `${slug}.assembled.xhtml`;
  const digests = [...sources.digests()];
  const options: Omit<AssembleOptions, "report"> = {
    fetched: exercises.has("exercises.json") ? exercises.json("exercises.json") : undefined,
    h5p: sources.json("h5p.json"),
    uuids: sources.json("page-uuids.json"),
  };
  const hidden = memory.recall<Note>(NOTE)?.hidden ?? {};
  const convert: PageConverter = (...page) => {
    const converted = converterFor(repository)(...page);
    hidden[converted.id] = hiddenOf(converted);
    return converted;
  };
  const bytes =
    (await spliced(context, { repository, book, file, digests }, options)) ??
    serializeBook(await assembleBook(repository, book, { ...options, convert, report }));
  output.write(file, bytes);
  memory.note(NOTE, JSON.stringify({ digests, hidden, diagnostics: memory.diagnostics } satisfies Note));
};

export default assemble;
