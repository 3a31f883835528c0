import { directionOfLanguage } from "../languages/index.ts";
import { h, NS, type XmlElement } from "../xml/index.ts";
import { markDirection } from "./direction.ts";
import type { Losses } from "./features.ts";
import { isItem, writeItemText } from "./lists.ts";
import { isBlank, isHidden, isMath, isTitle, typeOf } from "./markup.ts";
import { tidyFormula } from "./math/index.ts";
import { PHRASING } from "./nesting.ts";

/**
 * What every format does to a page before it reads it. Formulas are tidied, each change of direction is marked, and
 * the text that the web archive leaves to its style sheet, such as the labels of items, is written out.
 */
export function settle(root: XmlElement, language: string, losses: Losses): void {
  const elements: XmlElement[] = [];
  root.walk((element) => !isHidden(element) && elements.push(element) > 0 && element.ns === NS.xhtml);
  if (directionOfLanguage(root.attr("lang") ?? language) !== "ltr" || root.attr("lang")) {
    root.setAttr("dir", directionOfLanguage(root.attr("lang") ?? language));
  }
  for (const element of elements) {
    if (isMath(element)) settleFormula(element, losses);
    else settleElement(element, losses);
  }
}

/** A formula is rewritten, so a link into one leads to the whole of it. */
function settleFormula(math: XmlElement, losses: Losses): void {
  if (losses.format.has?.(math) === false) return;
  const named = math.findAll((part) => part.attributeList.length > 0 && part.attr("id") !== undefined);
  if (named.length > 0) math.before(named.map((part) => h("span", { id: part.attr("id") })));
  tidyFormula(math, losses);
}

function settleElement(element: XmlElement, losses: Losses): void {
  const { name } = element;
  markDirection(element);
  writeItemText(element);
  // CNXML has a caption before the picture, and a style moves only those that it numbers.
  if (name === "figure") element.append(element.elements("figcaption"));
  if (element.attributeList.length === 0) return;
  if (name === "q" && element.attr("data-display") === "block") element.name = "blockquote";
  if (typeOf(element) === "longdesc") element.name = "div";
  if (name === "span" && typeOf(element) === "title" && isRunIn(element.parent)) element.after(" ");
  if (typeOf(element) === "space") keepSpaces(element);
  if (element.attr("data-label")?.trim() && !isItem(element)) writeLabel(element);
  if (/^t[dh]$/.test(name) && /^[^0]/.test(element.attr("data-rotate") ?? "")) losses.feature(element, "turned-cell");
  if (element.attr("data-longdesc")) settleLongDescription(element, losses);
  if (name === "table" && element.attr("data-orient") === "land") losses.feature(element, "landscape-table");
}

/** Whether this is something in a sentence, whose title stands in the same line as its words. */
function isRunIn(element: XmlElement | undefined): boolean {
  return (
    !!element && (element.name === "q" || element.name === "code" || /^(list|inline-item)$/.test(typeOf(element) ?? ""))
  );
}

/** `longdesc` is meant for an address, but authors also write the description itself there. That joins the alt text. */
function settleLongDescription(element: XmlElement, losses: Losses): void {
  const text = element.attr("data-longdesc")?.trim() ?? "";
  const img = element.name === "img" ? element : element.find(({ name }) => name === "img");
  if (img && /\s/.test(text))
    img.setAttr("alt", `${img.attr("alt") ?? ""} ${text}`.trim()).setAttr("longdesc", undefined);
  else losses.feature(element, "long-description");
}

/** A gap, or a blank to fill in. A very long one may still be broken. */
function keepSpaces(space: XmlElement): void {
  const { length } = space.text();
  if (length < 2 && space.attr("data-effect") !== "underline") return;
  space.replaceChildren("\u00a0".repeat(length).replace(/(.{39}).(?=.)/g, "$1 "));
}

/** Shows an author's label, where the style has not. */
function writeLabel(element: XmlElement): void {
  const label = element.attr("data-label")?.trim() ?? "";
  element.setAttr("data-label", undefined);
  // A note without a label has its type there. One that the style has headed has the style's word for it.
  const isNote = typeOf(element) === "note";
  if (isNote && (!element.attr("data-has-label") || element.hasClass("reference"))) return;
  if (isNote && element.elements().some((child) => child.hasClass("os-title"))) return;
  const whole = /\bos-(figure|table)\b/.test(element.parent?.attr("class") ?? "") ? element.parent : element;
  const isLabel = (part: XmlElement): boolean =>
    isTitle(part) || /\bos-(title|number|prefix)/.test(part.attr("class") ?? "");
  if (whole?.find((part) => isLabel(part) && part.text().toLowerCase().includes(label.toLowerCase()))) return;
  const first = element.children.find((node) => !isBlank(node));
  const title = first?.kind === "element" && isTitle(first) ? first : undefined;
  const numbered = element.find((part) => part.hasClass("os-number"));
  if (title) title.prepend(`${label}: `);
  else if (PHRASING.has(element.name)) element.before(h("strong", {}, `${label}:`), " ");
  else if (element.name === "div" && !numbered) element.prepend(h("div", { "data-type": "title" }, label));
  else whole?.before(h("div", { "data-type": "title" }, label));
}
