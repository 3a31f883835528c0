import { directionOfLanguage, type Language } from "../languages/index.ts";
import { h, NS, POSITION_ATTRIBUTE, type XmlElement } from "../xml/index.ts";
import { isWebAddress } from "./addresses.ts";
import { settleTone } from "./boxes.ts";
import { markDirection } from "./direction.ts";
import type { Losses } from "./features.ts";
import { settleHouseMarkup } from "./house.ts";
import { isItem, writeItemText } from "./lists.ts";
import { isBlank, isHidden, isMath, isTitle, settleSpaces, typeOf } from "./markup.ts";
import { tidyFormula } from "./math/index.ts";
import { PHRASING } from "./nesting.ts";
import { resourceName } from "./pictures.ts";

/** What settling needs to know of a book. */
export interface Setting {
  language: string;
  labels: Language["book"];
  /** The classes of the notes that its style knows. */
  noteKinds?: readonly string[] | undefined;
}

/**
 * What every format does to a page before it reads it. Formulas are tidied, each change of direction is marked, and
 * the text that the web archive leaves to its style sheet, such as the labels of items, is written out.
 */
export function settle(root: XmlElement, setting: Setting, losses: Losses): void {
  const { language } = setting;
  const elements: XmlElement[] = [];
  settleSpaces(root);
  root.walk((element) => !isHidden(element) && elements.push(element) > 0 && element.ns === NS.xhtml);
  if (directionOfLanguage(root.attr("lang") ?? language) !== "ltr" || root.attr("lang")) {
    root.setAttr("dir", directionOfLanguage(root.attr("lang") ?? language));
  }
  for (const element of elements) {
    if (isMath(element)) settleFormula(element, losses);
    else settleElement(element, setting, losses);
  }
}

/** A formula is rewritten, so a link into one leads to the whole of it. A link out of one stands after it. */
function settleFormula(math: XmlElement, losses: Losses): void {
  if (losses.format.has?.(math) === false) return;
  const marked = math.findAll((part) => part.attributeList.length > 0);
  const named = marked.filter((part) => part.attr("id") !== undefined);
  if (named.length > 0) math.before(named.map((part) => h("span", { id: part.attr("id") })));
  const links = [math, ...marked].flatMap(linkOutOf);
  if (links.length > 0) math.after(links.map((link) => ["\u2009", link]));
  tidyFormula(math, losses);
}

/** No format but the site can link from a part of a formula, and browsers are giving that up. */
function linkOutOf(part: XmlElement): XmlElement[] {
  const href = (part.attr("href") ?? part.attr("xlink:href"))?.trim();
  if (!href || !isWebAddress(href)) return [];
  part.setAttr("href", undefined).setAttr("xlink:href", undefined);
  const words = isMath(part) ? "" : part.text().replace(/\s+/g, "").slice(0, 20);
  return [h("a", { href, class: "formula-link" }, h("sup", {}, `[${words}↗]`))];
}

function settleElement(element: XmlElement, { labels, noteKinds = [] }: Setting, losses: Losses): void {
  const { name } = element;
  markDirection(element);
  writeItemText(element);
  // CNXML has a caption before the picture, and a style moves only those that it numbers.
  if (name === "figure") element.append(element.elements("figcaption"));
  if (element.attributeList.length === 0) return;
  settleHouseMarkup(element);
  if (typeOf(element) === "note") settleTone(element, noteKinds);
  if (name === "q" && element.attr("data-display") === "block") element.name = "blockquote";
  if (typeOf(element) === "longdesc") element.name = "div";
  if (name === "span" && typeOf(element) === "title" && isRunIn(element.parent)) element.after(" ");
  if (typeOf(element) === "space") keepSpaces(element);
  if (element.attr("data-label")?.trim() && !isItem(element)) writeLabel(element);
  if (element.attr("data-longdesc")) settleLongDescription(element, labels, losses);
}

/** Whether this is something in a sentence, whose title stands in the same line as its words. */
function isRunIn(element: XmlElement | undefined): boolean {
  return (
    !!element && (element.name === "q" || element.name === "code" || /^(list|inline-item)$/.test(typeOf(element) ?? ""))
  );
}

/** `longdesc` is meant for an address, but authors also write the description itself there. That joins the alt text. */
function settleLongDescription(element: XmlElement, labels: Language["book"], losses: Losses): void {
  const text = element.attr("data-longdesc")?.trim() ?? "";
  const img = element.name === "img" ? element : element.find(({ name }) => name === "img");
  const href = element.name === "img" ? text : (img?.attr("longdesc") ?? text);
  if (img && /\s/.test(text) && !resourceName(href))
    img.setAttr("alt", `${img.attr("alt") ?? ""} ${text}`.trim()).setAttr("longdesc", undefined);
  else if (isWebAddress(href) || resourceName(href)) {
    const link = h("a", { href, class: "media-link" }, labels.longDescription);
    link.setAttr(POSITION_ATTRIBUTE, element.attr(POSITION_ATTRIBUTE));
    const inLink = element.closest(({ name }) => name === "a");
    (inLink ?? element).after(" ", link);
  } else losses.feature(element, "long-description");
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
