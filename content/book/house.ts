import { h, type XmlElement, type XmlNode } from "../xml/index.ts";
import { isBlank, typeOf } from "./markup.ts";

// House styles leave some of their meaning to a style sheet. This writes it out, so that every format has it.

const ICONS = new Map(
  Object.entries({
    "linguistic-icon": "💬",
    "culture-icon": "🌐",
    "dreaming-icon": "💡",
    "visual-icon": "👁",
    "speech-icon": "🎤",
    "auditory-icon": "👂",
    "kinesthetic-icon": "✋",
  }),
);

export function settleHouseMarkup(element: XmlElement): void {
  if (element.name === "pre") settleListing(element);
  else if (element.hasClass("token")) leadWithToken(element);
  else if (element.hasClass("os-icons")) writeIcons(element);
  else if (/^(problem|exercise-question|(question-)?solution)$/.test(typeOf(element) ?? "")) joinPrefix(element);
}

/** Authors put a line break before an item's "ⓑ" to make room, and the item would then get a number too. */
function leadWithToken(token: XmlElement): void {
  const siblings = token.parent?.name === "li" ? token.parent.children : [];
  const before = siblings.slice(0, siblings.indexOf(token)).filter((node) => !isBlank(node));
  if (before.every((node) => node.kind === "element" && typeOf(node) === "newline" && !node.attr("id")))
    for (const node of before) node.remove();
}

function writeIcons(icons: XmlElement): void {
  for (const icon of icons.elements()) {
    if (icon.children.length === 0) icon.append(ICONS.get(icon.attr("class") ?? "") ?? "◆");
  }
  icons.after(" ");
}

/** "EB" and "13" are one number. */
function joinPrefix(numbered: XmlElement): void {
  const [prefix, number] = numbered.children.filter((node) => !isBlank(node));
  if (prefix?.kind !== "element" || number?.kind !== "element" || !number.hasClass("os-number")) return;
  if (prefix.name !== "span" || !(prefix.hasClass("os-text") || prefix.hasClass("os-prefix"))) return;
  number.prepend(prefix.takeChildren());
  prefix.remove();
}

function settleListing(listing: XmlElement): void {
  const { parent } = listing;
  const isOneLine = !listing.text().trim().includes("\n");
  const inCell = parent?.name === "td" || parent?.name === "th";
  if (listing.hasClass("line-numbering")) numberLines(listing);
  // CNXML makes a block of any code that is not in a paragraph, even of one word.
  else if (isOneLine && (listing.hasClass("inline-code") || (inCell && isOnlyListing(listing)))) listing.name = "code";
}

/** Several in one cell are the lines of a program. */
function isOnlyListing(listing: XmlElement): boolean {
  return (
    listing.parent?.elements("pre").length === 1 && !/\s\s/.test(listing.text().trim()) && !listing.attr("data-display")
  );
}

/** The text round such a listing speaks of "line 3". */
function numberLines(listing: XmlElement): void {
  const total = listing.text().trimEnd().split("\n").length;
  let count = 0;
  const next = (): XmlElement[] =>
    count < total
      ? [h("span", { class: "line-number gray-code" }, `${`${++count}`.padStart(`${total}`.length)}  `)]
      : [];
  const visit = (nodes: XmlNode[]): void => {
    for (const node of nodes) {
      if (node.kind === "element") visit([...node.children]);
      else if (node.kind === "text" && node.value.includes("\n"))
        node.replaceWith(node.value.split("\n").map((line, at) => (at ? ["\n", next(), line] : line)));
    }
  };
  const first = next();
  visit([...listing.children]);
  listing.prepend(first);
}
