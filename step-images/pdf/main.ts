import { makePdf, PDF } from "../../content/formats/pdf/index.ts";
import { PDF_STAMPER } from "../../content/formats/pdf/stamp.ts";
import { readBookSource } from "../runtime/book-source.ts";
import { readPrintOptions } from "../runtime/print-options.ts";
import { stampedLast } from "../runtime/stamp-last.ts";
import type { Step } from "../runtime/step.ts";

const pdf: Step = async (context) => {
  const { book, output, report } = context;
  const { bytes, pages, accessible, remarks } = await makePdf(
    await readBookSource(context, PDF),
    await readPrintOptions(context),
    report,
  );
  output.write(`${book.slug}.pdf`, bytes);
  for (const remark of remarks) console.log(`Typst: ${remark}`);
  console.log(
    `Set ${book.slug} on ${pages} pages, ${accessible ? "as" : "tagged, but without the claim to be"} PDF/UA-1.`,
  );
};

export default stampedLast(PDF_STAMPER, pdf);
