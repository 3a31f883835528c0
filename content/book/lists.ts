import type { XmlElement } from "../xml/index.ts";
import { typeOf } from "./markup.ts";

/** How the items of a list are marked. */
export interface ListStyle {
  /** `none` where the items bring their own marks, such as "ⓐ" or "1.2.1". */
  marker: "none" | "disc" | "circle" | "1" | "a" | "A" | "i" | "I";
  start: number;
  prefix: string;
  suffix: string;
}

const NAMED: Readonly<Record<string, ListStyle["marker"]>> = {
  "lower-alpha": "a",
  "upper-alpha": "A",
  "lower-roman": "i",
  "upper-roman": "I",
};

/** Whether this is a list whose items stand below each other. Inside a paragraph it may be made of spans. */
export function isList(element: XmlElement): boolean {
  if (element.name === "ul" || element.name === "ol") return true;
  return typeOf(element) === "list" && element.attr("data-display") !== "inline" && element.elements().some(isItem);
}

export function isItem(element: XmlElement): boolean {
  return element.name === "li" || typeOf(element) === "item";
}

export function listStyleOf(list: XmlElement): ListStyle {
  const start = Number.parseInt(list.attr("start") ?? "", 10);
  const [prefix = "", suffix = "."] = [list.attr("data-mark-prefix"), list.attr("data-mark-suffix")];
  return { marker: markerOf(list), start: start >= 0 ? start : 1, prefix, suffix };
}

function markerOf(list: XmlElement): ListStyle["marker"] {
  const kind = list.attr("data-list-type");
  if (kind === "labeled-item" || list.attr("data-labeled-item") || list.attr("data-bullet-style") === "none")
    return "none";
  if (list.elements().some(isItem) && list.elements().filter(isItem).every(hasOwnMark)) return "none";
  if (list.name !== "ol" && kind !== "enumerated")
    return list.attr("data-bullet-style") === "open-circle" ? "circle" : "disc";
  const type = list.attr("type") ?? "";
  if (/^[aAiI]$/.test(type)) return type as ListStyle["marker"];
  const named = /(lower|upper)-(alpha|roman)/.exec(`${list.attr("data-number-style")} ${list.attr("style")}`);
  return NAMED[named?.[0] ?? ""] ?? "1";
}

function hasOwnMark(item: XmlElement): boolean {
  const first = item.children.find(
    (child) => child.kind === "element" || (child.kind === "text" && child.value.trim()),
  );
  if (first?.kind !== "element") return false;
  return (
    ["token", "os-abstract-token", "os-stepwise-token", "os-number"].some((name) => first.hasClass(name)) ||
    hasOwnMark(first)
  );
}
