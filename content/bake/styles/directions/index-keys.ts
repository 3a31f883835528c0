import type { XmlNode } from "../../../xml/index.ts";

export const INVISIBLE = /\p{Cf}/gu;

/** The elements that change what a term says, where others only change how it looks. */
const MEANINGFUL = /^(?:su[bp]|m(?:su[bp]|subsup|frac|sqrt|root|over|under|underover|multiscripts|fenced|enclose))$/;

/** A term's text, with its scripts and the build of its formulas spelt out: `N{sub 2}`. */
function spell(node: XmlNode): string {
  if (node.kind === "text") return node.parent?.closest(({ name }) => name === "math") ? node.value.trim() : node.value;
  if (node.kind !== "element" || node.name.startsWith("annotation")) return "";
  if (!MEANINGFUL.test(node.name)) return node.children.map(spell).join("");
  const parts = node.name.startsWith("m") ? node.elements().map(spell).join("|") : node.children.map(spell).join("");
  return `{${node.name} ${parts}}`;
}

/** A capital says nothing in a word such as "Density". In "CO", "MW" and a symbol such as "Mg" it does. */
const lower = (word: string): string => (/^\p{Lu}\P{Lu}*$/u.test(word) ? word.toLowerCase() : word);

const SYMBOL = /^\p{L}{1,2}(?:$|\{)/u;

function startsWithFormula(nodes: XmlNode[]): boolean {
  const first = nodes.find((node) => spell(node).trim());
  return first?.kind === "element" && (first.name === "math" || startsWithFormula(first.children));
}

export interface Keys {
  /** The term as it is written, and as it would be inside a sentence. */
  own: string[];
  /** A term in the capitals of a title, such as "Black Hole", also joins an entry that was written "Black hole". */
  plainer?: string;
}

/** The keys by which a term finds its entry in an index. */
export function keysOf(content: XmlNode[]): Keys {
  const text = content.map(spell).join("").replace(INVISIBLE, "").replace(/\s+/g, " ").trim().normalize("NFC");
  if (SYMBOL.test(text) || startsWithFormula(content)) return { own: [text] };
  return { own: [text, text.replace(/^\p{L}+/u, lower)], plainer: text.replace(/(?<=\P{L})\p{L}{2,}/gu, lower) };
}
