import { type AssembleOptions, assemblePages, framed, serializeBook } from "../../content/assemble/book.ts";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import { type Book, Repository } from "../../content/source/repository/index.ts";
import type { Step } from "../runtime/step.ts";
import { type Assembled, NOTE, type Note, spliced } from "./splice.ts";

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
  const { bytes, ties, diagnostics } =
    (await spliced(context, { repository, book, file, digests }, options)) ?? (await whole(repository, book, options));
  output.write(file, bytes);
  // By file, so that the order does not tell which pages were converted anew.
  diagnostics.sort(({ file: a = "" }, { file: b = "" }) => (a < b ? -1 : a > b ? 1 : 0)).forEach(report);
  memory.note(NOTE, JSON.stringify({ digests, ties, diagnostics } satisfies Note));
};

async function whole(repository: Repository, book: Book, options: Omit<AssembleOptions, "report">): Promise<Assembled> {
  const diagnostics: Diagnostic[] = [];
  const { pages, ties } = await assemblePages(repository, book, {
    ...options,
    report: (one) => void diagnostics.push(one),
  });
  return { bytes: serializeBook(framed(repository, book, pages)), ties, diagnostics };
}

export default assemble;
