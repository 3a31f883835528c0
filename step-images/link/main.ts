import { withoutSymbolFont } from "../../content/assemble/cnxml/characters.ts";
import { parseBaked } from "../../content/book/baked.ts";
import { type LinkedBook, linkBook, needsLinking } from "../../content/book/link.ts";
import type { Report } from "../../content/diagnostics/index.ts";
import { NS } from "../../content/xml/index.ts";
import { serializeFile } from "../../content/xml/serialize.ts";
import { bookOf } from "../../schemas/web-names.ts";
import type { InputFolder } from "../runtime/folders.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = ({ book: { slug }, params, input, output, report }) => {
  const baked = input("bake");
  const books = readBooks(input("bake-meta"));
  const link = (variant: string, tell: Report, pageUrl?: string): void => {
    const [from, to] = [`${slug}.baked${variant}.xhtml`, `${slug}.linked${variant}.xhtml`];
    const original = baked.read(from);
    // Every format is made from the linked book, so this is where old Symbol-font characters become real ones.
    const bytes = withoutSymbolFont(original);
    if (needsLinking(bytes)) {
      const html = parseBaked(bytes, from);
      linkBook(html, { books, report: tell, pageUrl });
      output.write(to, serializeFile(html, { prefixes: { m: NS.mathml, epub: NS.epub } }).subarray(0, -1));
    } else if (bytes === original) output.passOn(to, baked, from);
    else output.write(to, bytes);
  };
  link("", report);
  // The print variant has the same links, so its warnings would only repeat the others.
  if (baked.has(`${slug}.baked-print.xhtml`)) link("-print", () => {}, params.pageUrl);
};

function readBooks(folder: InputFolder): LinkedBook[] {
  return folder
    .list()
    .filter((file) => file.endsWith(".baked-metadata.json"))
    .map((file) => ({
      book: bookOf(folder.json(file)),
      targets: folder.json(file.replace(/baked-metadata\.json$/, "link-targets.json")),
    }));
}

export default step;
