import { makeDocuments } from "../../content/formats/office/docx/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = (context) => {
  const { book, output, report } = context;
  for (const [file, data] of makeDocuments(readBookSource(context), report)) output.write(`${book.slug}/${file}`, data);
};

export default step;
