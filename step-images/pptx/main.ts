import { makeDecks } from "../../content/formats/office/pptx/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = (context) => {
  const { book, output, report } = context;
  for (const [file, data] of makeDecks(readBookSource(context), report)) output.write(`${book.slug}/${file}`, data);
};

export default step;
