import { roman } from "../../../languages/numerals.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { isPage, matcher, ofType, select } from "../engine/dom.ts";

const isBlock = (element: XmlElement): boolean =>
  /^(div|section|li|dd|td|th|blockquote|aside|figure)$/.test(element.name);

/** Numbers the footnotes through each chapter, and through each page that is in none. */
export function numberFootnotes(baking: Baking): void {
  if (baking.style.footnotes === "untouched" || baking.footnotes.size === 0) return;
  const { citations, footnotes } = baking.style;
  const [ordinary, references] = [new Map<unknown, number>(), new Map<unknown, number>()];
  for (const mark of select(baking.body, 'a[role="doc-noteref"]')) {
    const aside = baking.footnotes.get(mark.attr("href"));
    const isReference = aside && citations?.footnotes && matcher(citations.footnotes)(aside);
    const counts = isReference ? references : ordinary;
    const scope = mark.closest(ofType("chapter")) ?? mark.closest(isPage);
    const count = (counts.get(scope) ?? 0) + 1;
    counts.set(scope, count);
    const number = footnotes === "roman" && !isReference ? roman(count) : String(count);
    mark.replaceChildren(number);
    mark.closest((at) => at.name === "p")?.addClass("has-noteref");
    if (!aside) continue;
    // A mark can have moved to a generated page without its footnote.
    if (!isReference && aside.closest(isPage) !== mark.closest(isPage)) mark.after(aside);
    liftOutOfText(aside.prepend(h("div", { "data-type": "footnote-number" }, number)));
  }
}

/** A footnote cannot stand inside a heading or a caption's `span`, so it follows them. */
function liftOutOfText(aside: XmlElement): void {
  let outermost = aside;
  while (outermost.parent && !isBlock(outermost.parent) && outermost.parent.name !== "figcaption")
    outermost = outermost.parent;
  if (outermost === aside) return;
  const siblings = outermost.parent?.children ?? [];
  let last = siblings.indexOf(outermost);
  const isFootnote = (index: number) => {
    const node = siblings[index];
    return node?.kind === "element" && node.name === "aside";
  };
  while (isFootnote(last + 1)) last++;
  siblings[last]?.after(aside);
}
