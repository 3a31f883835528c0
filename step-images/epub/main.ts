import { makeEpub } from "../../content/formats/epub/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = (context) => {
  const { book, output, report } = context;
  output.write(`${book.slug}.epub`, makeEpub(readBookSource(context), report));
};

export default step;
