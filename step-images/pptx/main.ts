import { zipStamper } from "../../content/book/stamps.ts";
import { makeDecks, PPTX } from "../../content/formats/office/pptx/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import { stampedLast } from "../runtime/stamp-last.ts";
import type { Step } from "../runtime/step.ts";
import { readTemplate } from "../runtime/template.ts";

const step: Step = async (context) => {
  const { book, output, report } = context;
  const source = await readBookSource(context, PPTX);
  const template = readTemplate(context, "PowerPoint", source.metadata);
  for (const [file, data] of makeDecks(source, report, template)) output.write(`${book.slug}/${file}`, data);
};

export default stampedLast(zipStamper("docProps/core.xml", "ppt/slides/slide1.xml"), step);
