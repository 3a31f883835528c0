import { zipStamper } from "../../content/book/stamps.ts";
import { DOCX, makeDocuments } from "../../content/formats/office/docx/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import { stampedLast } from "../runtime/stamp-last.ts";
import type { Step } from "../runtime/step.ts";
import { readTemplate } from "../runtime/template.ts";

const step: Step = async (context) => {
  const { book, output, report } = context;
  const source = await readBookSource(context, DOCX);
  const template = readTemplate(context, "Word", source.metadata);
  for (const [file, data] of makeDocuments(source, report, template)) output.write(`${book.slug}/${file}`, data);
};

export default stampedLast(zipStamper("docProps/core.xml"), step);
