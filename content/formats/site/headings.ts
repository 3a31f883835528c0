import { isHeading, typeOf } from "../../book/index.ts";
import { h, NS, parseFragment, type XmlElement } from "../../xml/index.ts";
import type { Entry } from "./contents.ts";

/** Takes the page's title out of it, as an `h1`. A chapter's opening page has it below the picture and the outline. */
export function takeTitle(page: XmlElement, entry: Entry): XmlElement {
  const body = page.elements().find((element) => element.hasClass("intro-body")) ?? page;
  const opening = body.elements().find((element) => element.hasClass("intro-text"));
  const title = [...page.elements(), ...(opening?.elements() ?? [])].find(
    (element) => typeOf(element) === "document-title" || (isHeading(element) && element === page.elements()[0]),
  );
  if (!title) return h("h1", {}, entry.number && `${entry.number} `, parseFragment(entry.title));
  title.remove();
  title.name = "h1";
  return title.setAttr("data-type", "document-title");
}

/** Gives headings the levels that their nesting implies, since styles number them for the whole book. */
export function renumberHeadings(container: XmlElement, level = 2): void {
  let inner = level;
  for (const child of container.children) {
    if (child.kind !== "element" || child.ns !== NS.xhtml) continue;
    if (/^h[1-6]$/.test(child.name)) {
      child.name = `h${Math.min(level, 6)}`;
      inner = level + 1;
    } else {
      if (child.attr("aria-level")) child.setAttr("aria-level", String(Math.min(inner, 6)));
      renumberHeadings(child, inner);
    }
  }
}
