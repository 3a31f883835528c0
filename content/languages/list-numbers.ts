import type { XmlElement } from "../xml/index.ts";
import { letter, roman } from "./numerals.ts";

// Baking names an item by its number in a link, and the formats print that number, so both count here.

/** As the `type` of an HTML list. */
export type Numerals = "1" | "a" | "A" | "i" | "I";

export interface Numbering {
  numerals: Numerals;
  start: number;
}

const NAMED: Readonly<Record<string, Numerals>> = {
  "lower-alpha": "a",
  "upper-alpha": "A",
  "lower-roman": "i",
  "upper-roman": "I",
};

export function isItem(element: XmlElement): boolean {
  return element.name === "li" || element.attr("data-type") === "item";
}

/** How a list counts. Nothing for one that does not. */
export function numberingOf(list: XmlElement): Numbering | undefined {
  if (list.name !== "ol" && list.attr("data-list-type") !== "enumerated") return undefined;
  const named = /(lower|upper)-(alpha|roman)/.exec(`${list.attr("data-number-style")} ${list.attr("style")}`)?.[0];
  const type = /^[aAiI]$/.exec(list.attr("type") ?? "")?.[0] as Numerals | undefined;
  const start = Number.parseInt(list.attr("start") ?? "", 10);
  return { numerals: NAMED[named ?? ""] ?? type ?? "1", start: Number.isNaN(start) ? 1 : start };
}

/** The number of a list's item, counted from 0: "3", "c", "III". Where letters cannot count, digits do. */
export function itemNumber({ numerals, start }: Numbering, index: number): string {
  const count = start + index;
  if (numerals === "1" || count < 1 || count > 3999) return String(count);
  const text = /a/i.test(numerals) ? letter(count) : roman(count);
  return /[AI]/.test(numerals) ? text.toUpperCase() : text.toLowerCase();
}

/** What a link calls an item: "3", "Stage 2", "Anode", or "2(b)" in a list within a list. Nothing for one with a bullet. */
export function itemName(item: XmlElement): string | undefined {
  const list = item.parent;
  if (!list || !isItem(item)) return undefined;
  const own = item
    .elements()[0]
    ?.classes()
    .some((name) => name.endsWith("token"))
    ? item.elements()[0]?.text()
    : undefined;
  const numbering = numberingOf(list);
  if (own || !numbering) return (own ?? item.attr("data-label"))?.replace(/[.:\s]+$/, "").trim() || undefined;
  const number = itemNumber(numbering, list.elements().filter(isItem).indexOf(item));
  const prefix = list.attr("data-mark-prefix") ?? "";
  if (/\p{L}/u.test(prefix)) return prefix.replace(/^[([]/, "") + number;
  const outer = list.closest(isItem);
  const above = outer?.parent && numberingOf(outer.parent) && itemName(outer);
  return above ? `${above}(${number})` : number;
}
