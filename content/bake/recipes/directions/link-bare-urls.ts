import { h, type XmlElement, type XmlNode, XmlText } from "../../../xml/index.ts";
import type { Book } from "../book.ts";

const START = /https?:\/\/|www\./i;
// A closing curly quote counts as part of an address, as it does in enki, so that published books keep their links.
const ADDRESS = /(?<![\p{L}\p{N}@/])(?:https?:\/\/|www\.)[^\s<>"“„«»\p{Cf}]+/giu;
const NOT_PROSE = new Set(["head", "math", "svg", "script", "style", "textarea", "button"]);
const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

/** Makes links of web addresses in the text. These, and links whose text is their address, get `data-bare-link`. */
export function linkBareUrls(book: Book): void {
  const visit = (element: XmlElement): void => {
    let found = false;
    for (const child of element.children) {
      if (child.kind === "text") found ||= child.value.length > 7 && START.test(child.value);
      else if (child.kind !== "element" || NOT_PROSE.has(child.name)) continue;
      else if (child.name === "a") markIfBare(child);
      else visit(child);
    }
    if (found) element.append(element.takeChildren().map((node) => (node.kind === "text" ? linked(node.value) : node)));
  };
  visit(book.root.raw);
  book.finder.forget();
}

function linked(text: string): XmlNode[] {
  const nodes: XmlNode[] = [];
  let done = 0;
  for (const match of text.matchAll(ADDRESS)) {
    const address = withoutPunctuation(match[0]);
    if (!/^(?:https?:\/\/|www\.)./i.test(address)) continue;
    const href = /^www/i.test(address) ? `https://${address}` : address;
    if (match.index > done) nodes.push(new XmlText(text.slice(done, match.index)));
    nodes.push(h("a", { href, "data-bare-link": "true" }, address));
    done = match.index + address.length;
  }
  if (done < text.length) nodes.push(new XmlText(text.slice(done)));
  return nodes;
}

/** A sentence's punctuation is no part of the address. A bracket is, if the address opened it. */
function withoutPunctuation(address: string): string {
  let end = address.length;
  for (; end > 0; end--) {
    const last = address.charAt(end - 1);
    const opener = OPENERS[last];
    const kept = address.slice(0, end - 1);
    if (opener ? kept.lastIndexOf(opener) > kept.lastIndexOf(last) : !".,;:!?'’".includes(last)) break;
  }
  return address.slice(0, end);
}

function markIfBare(link: XmlElement): void {
  const href = link.attr("href");
  if (!href || href.startsWith("#")) return;
  const plain = (address: string): string => address.replace(/^https?:\/\/|\/$/g, "");
  if (plain(link.text().trim()) === plain(href)) link.setAttr("data-bare-link", "true");
}
