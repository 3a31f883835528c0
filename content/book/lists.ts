import { isItem, itemNumber, type Numbering, numberingOf } from "../languages/list-numbers.ts";
import { type Content, h, type XmlElement } from "../xml/index.ts";
import { isBlank, typeOf } from "./markup.ts";

export { isItem };

/** How the items of a list are marked. */
export interface ListStyle {
  /** Nothing for a list with bullets, or with no marks of its own. */
  numbering: Numbering | undefined;
  /** What stands round each number. */
  prefix: string;
  suffix: string;
  /** Whether its author has left the bullet to the format. */
  usualBullet: boolean;
  /** The mark of each item, such as "•" or "Stage 2:". It is empty for one that brings its own, such as "ⓐ". */
  markers: ReadonlyMap<XmlElement, string>;
}

const USUAL_BULLETS = "•◦▪";
const BULLETS = new Map(
  Object.entries({
    none: "",
    "open-circle": "◦",
    circle: "◦",
    square: "▪",
    pilcrow: "¶",
    rpilcrow: "⁋",
    asterisk: "*",
    dash: "–",
    section: "§",
  }),
);

/** Whether this is a list whose items stand below each other. Inside a paragraph it may be made of spans. */
export function isList(element: XmlElement): boolean {
  if (element.name === "ul" || element.name === "ol") return true;
  return typeOf(element) === "list" && element.attr("data-display") !== "inline" && element.elements().some(isItem);
}

export function listStyleOf(list: XmlElement): ListStyle {
  const items = list.elements().filter(isItem);
  const marked = !isLabelled(list) && !list.hasClass("os-chapter-objectives") && !items.every(beginsWithMark);
  const numbering = marked ? numberingOf(list) : undefined;
  const [prefix = "", suffix = numbering ? "." : ""] = [list.attr("data-mark-prefix"), list.attr("data-mark-suffix")];
  const asked = list.attr("data-bullet-style")?.trim() ?? "";
  // Any other value is the bullet itself, but a word such as "bulleted" is a misspelt name.
  const own = BULLETS.get(asked) ?? (/^([a-z-]{4,})?$/.test(asked) ? undefined : asked);
  const bullet = own ?? (isList(list) ? USUAL_BULLETS.charAt(Math.min(depthOf(list), 2)) : "");
  // Authors leave the full stop of a numbered list on when they change it to bullets.
  const dressed = bullet && prefix + bullet + suffix.replace(/^\.$/, "");
  const markerOf = (item: XmlElement, index: number): string => {
    if (!marked || ownMarkOf(item)) return "";
    return numbering ? prefix + itemNumber(numbering, index) + suffix : dressed;
  };
  const markers = new Map(items.map((item, index) => [item, markerOf(item, index)]));
  return {
    numbering,
    prefix,
    suffix,
    usualBullet: marked && !numbering && !own && dressed === bullet && !!bullet,
    markers,
  };
}

/** The mark that an item brings along: "ⓐ", "Step 1.". */
export function ownMarkOf(item: XmlElement): XmlElement | undefined {
  const first = item.children.find((node) => !isBlank(node));
  const isMark =
    first?.kind === "element" &&
    ["token", "os-stepwise-token", "os-abstract-token"].some((name) => first.hasClass(name));
  return isMark ? first : undefined;
}

function beginsWithMark(item: XmlElement): boolean {
  const first = item.children.find((node) => !isBlank(node));
  if (first?.kind !== "element") return first?.kind === "text" && /^\s*[Ⓐ-ⓩ]/.test(first.value);
  return ownMarkOf(item) !== undefined || first.hasClass("os-number") || beginsWithMark(first);
}

function isLabelled(list: XmlElement): boolean {
  return list.attr("data-list-type") === "labeled-item" || list.attr("data-labeled-item") !== undefined;
}

function depthOf(list: XmlElement): number {
  const outer = list.parent?.closest(isList);
  return outer ? depthOf(outer) + 1 : 0;
}

/** Writes into a list's items their labels and separators, and in a sentence their marks too. */
export function writeItemText(list: XmlElement): void {
  const inline = typeOf(list) === "list" && !isList(list);
  if (!inline && !isList(list)) return;
  const markers = [...listStyleOf(list).markers];
  const [prefix = "", suffix = ":"] = isLabelled(list)
    ? [list.attr("data-mark-prefix"), list.attr("data-mark-suffix")]
    : [];
  const separator = list.attr("data-item-sep")?.trimEnd() ?? (inline ? ";" : "");
  for (const [index, [item, marker]] of markers.entries()) {
    const label = item.attr("data-label")?.trim();
    if (label) leadItem(item, h("strong", {}, prefix + label + (label.endsWith(suffix) ? "" : suffix)), " ");
    if (inline && marker) item.prepend(`${marker}\u00a0`);
    item.setAttr("data-label", undefined);
    if (inline) item.setAttr("data-type", "inline-item");
    if (index === markers.length - 1 || item.elements().some((last) => last.hasClass("-os-inline-list-separator")))
      continue;
    if (inline || separator) endItem(item, `${separator} `);
  }
}

/** Puts something at the start of an item's first line, but after its own mark. */
export function leadItem(item: XmlElement, ...content: Content[]): void {
  const first = item.children.find((node) => !isBlank(node));
  if (first && first === ownMarkOf(item)) first.after(" ", content);
  else if (first?.kind === "element" && holdsText(first)) leadItem(first, content);
  else item.prepend(content);
}

function endItem(item: XmlElement, text: string): void {
  const last = item.children.findLast((node) => !isBlank(node));
  if (last?.kind === "element" && holdsText(last)) endItem(last, text);
  else if (last?.kind === "text") last.value = last.value.trimEnd() + text;
  else last?.after(text);
}

function holdsText(element: XmlElement): boolean {
  return element.name === "p" || (element.name === "div" && typeOf(element) === "title");
}
