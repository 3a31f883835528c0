import { makePdf, PRINT } from "../../content/formats/pdf/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import { readPrintOptions } from "../runtime/print-options.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = async (context) => {
  const { book, output, report } = context;
  const options = { ...(await readPrintOptions(context)), forPress: true };
  const { bytes, pages, cover, remarks } = await makePdf(await readBookSource(context, PRINT), options, report);
  output.write(`${book.slug}.pdf`, bytes);
  for (const remark of remarks) console.log(`Typst: ${remark}`);
  if (!cover) return;
  output.write(`${book.slug}.cover.pdf`, cover.bytes);
  console.log(`Set ${book.slug} on ${pages} pages, with a spine of ${((cover.spine * 25.4) / 72).toFixed(1)} mm.`);
};

export default step;
