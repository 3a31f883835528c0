import { zipStamper } from "../../content/book/stamps.ts";
import { EPUB, makeEpub } from "../../content/formats/epub/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import { stampedLast } from "../runtime/stamp-last.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = async (context) => {
  const { book, output, report } = context;
  output.write(`${book.slug}.epub`, makeEpub(await readBookSource(context, EPUB), report));
};

export default stampedLast(zipStamper("EPUB/package.opf", "EPUB/title.xhtml"), step);
