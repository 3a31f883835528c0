import { readIfFile } from "../../content/bake/loading/disk.ts";
import { printDesignOf } from "../../content/bake/loading/print.ts";
import type { PdfOptions } from "../../content/formats/pdf/index.ts";
import type { StepContext } from "./step.ts";

/** A font's licence may lie beside it, and so may the `._` twins that macOS leaves. */
const FONT_FILE = /\/(?!\._)[^/]+\.(ttf|otf|ttc|otc|woff2?)$/i;

/** The style's print design and the repository's fonts, from the input `design`. */
export async function readPrintOptions({ book, input }: StepContext): Promise<PdfOptions> {
  const repository = input("design");
  const fonts = repository
    .list("repository/fonts")
    .filter((path) => FONT_FILE.test(path))
    .map((path) => ({ file: path.replace("repository/", ""), path: repository.path(path) }));
  return {
    fonts,
    design: await printDesignOf(book.style, (path) => readIfFile(repository.path(`repository/${path}`))),
  };
}
