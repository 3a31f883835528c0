import { makeDecks } from "../../content/formats/office/pptx/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";
import { readTemplate } from "../runtime/template.ts";

const step: Step = (context) => {
  const { book, output, report } = context;
  const source = readBookSource(context);
  const template = readTemplate(context, "PowerPoint", source.metadata);
  for (const [file, data] of makeDecks(source, report, template)) output.write(`${book.slug}/${file}`, data);
};

export default step;
