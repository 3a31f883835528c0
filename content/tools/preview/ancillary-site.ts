import { withoutSymbolFont } from "../../assemble/cnxml/characters.ts";
import { type LinkedBook, linkBook } from "../../book/link.ts";
import type { Diagnostic } from "../../diagnostics/index.ts";
import { ancillaryFiles } from "../../formats/ancillary/index.ts";
import { webStyleSheet } from "../../formats/web/styles/index.ts";
import type { BakedBook } from "./bake.ts";
import type { PreviewSite } from "./book-site.ts";

/** The folder of an ancillary, with links that lead to the previews of the books. It uses up the baked tree. */
export function ancillarySite(baked: BakedBook, linked: LinkedBook[]): PreviewSite {
  const { html, forLinks, resources } = baked;
  const diagnostics: Diagnostic[] = [...baked.diagnostics];
  linkBook(html, { books: linked, report: (diagnostic) => void diagnostics.push(diagnostic) });
  const { title: name, language } = forLinks.book;
  const { files } = ancillaryFiles({ html, name, styleSheet: webStyleSheet(), pageUrl: "../{book}/pages/{page}.html" });
  return {
    diagnostics,
    warnings: [],
    language,
    paths: new Map(Object.keys(forLinks.targets).map((uuid) => [uuid, "index.html"])),
    resources: resources.paths,
    file: (path) =>
      Object.hasOwn(files, path) ? withoutSymbolFont(Buffer.from(files[path] ?? "")).toString() : undefined,
  };
}
