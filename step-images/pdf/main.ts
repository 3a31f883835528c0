import { readIfFile } from "../../content/bake/loading/disk.ts";
import { printDesignOf } from "../../content/bake/loading/print.ts";
import { makePdf, PDF } from "../../content/formats/pdf/index.ts";
import { PDF_STAMPER } from "../../content/formats/pdf/stamp.ts";
import { readBookSource } from "../runtime/book-source.ts";
import { stampedLast } from "../runtime/stamp-last.ts";
import type { Step } from "../runtime/step.ts";

/** A font's licence may lie beside it, and so may the `._` twins that macOS leaves. */
const FONT_FILE = /\/(?!\._)[^/]+\.(ttf|otf|ttc|otc|woff2?)$/i;

const pdf: Step = async (context) => {
  const { book, input, output, report } = context;
  const repository = input("design");
  const fonts = repository
    .list("repository/fonts")
    .filter((path) => FONT_FILE.test(path))
    .map((path) => ({ file: path.replace("repository/", ""), path: repository.path(path) }));
  const design = await printDesignOf(book.style, (path) => readIfFile(repository.path(`repository/${path}`)));
  const { bytes, pages, accessible, remarks } = await makePdf(
    await readBookSource(context, PDF),
    { design, fonts },
    report,
  );
  output.write(`${book.slug}.pdf`, bytes);
  for (const remark of remarks) console.log(`Typst: ${remark}`);
  console.log(
    `Set ${book.slug} on ${pages} pages, ${accessible ? "as" : "tagged, but without the claim to be"} PDF/UA-1.`,
  );
};

export default stampedLast(PDF_STAMPER, pdf);
