import { EPUB, makeEpub } from "../../content/formats/epub/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = async (context) => {
  const { book, output, report } = context;
  output.write(`${book.slug}.epub`, makeEpub(await readBookSource(context, EPUB), report));
};

export default step;
