import { h, type XmlElement, type XmlNode, XmlText } from "../../../xml/index.ts";
import { textMatches } from "../../../xml/watch.ts";
import type { Book } from "../book.ts";

const START = /https?:\/\/|www\.|@/i;
// A closing curly quote counts as part of an address, as it does in enki, so that published books keep their links.
const WEB = /(?:https?:\/\/|(?<![\p{L}\p{N}@])www\.(?=[\p{L}\p{N}]))[^\s<>"“„«»\p{Cf}]+/u;
// With a colon and a path after it, as in git@example.org:books, it is a place on a server.
const MAIL = /(?<![\p{L}\p{N}._%+-])[\w.%+-]{1,64}@(?:[a-z\d-]{1,63}\.){1,8}[a-z]{2,24}(?![\p{L}\p{N}]|:\S|\.[a-z])/u;
const ADDRESS = new RegExp(`(?<mail>${MAIL.source})|${WEB.source}`, "giu");
const NOT_PROSE = new Set(["head", "math", "svg", "script", "style", "textarea", "button"]);
const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

/** Makes links of web and e-mail addresses in the text. These, and links whose text is their address, get `data-bare-link`. */
export function linkBareUrls(book: Book): void {
  const visit = (element: XmlElement): void => {
    let found = false;
    for (const child of element.children) {
      if (child.kind === "text") found ||= textMatches(child, START);
      else if (child.kind !== "element" || NOT_PROSE.has(child.name)) continue;
      else if (child.name === "a") markIfBare(child);
      else visit(child);
    }
    if (!found) return;
    const isCode = element.closest(({ name }) => name === "code" || name === "pre") !== undefined;
    element.append(
      element
        .takeChildren()
        .map((node) => (node.kind === "text" && textMatches(node, START) ? linked(node.value, isCode) : node)),
    );
  };
  visit(book.root.raw);
  book.finder.forget();
}

function linked(text: string, isCode: boolean): XmlNode[] {
  const nodes: XmlNode[] = [];
  let done = 0;
  for (const match of text.matchAll(ADDRESS)) {
    const address = withoutPunctuation(match[0]);
    if (address.endsWith("://") || (isCode && match.groups?.mail)) continue;
    const href = (match.groups?.mail ? "mailto:" : /^www/i.test(address) ? "https://" : "") + address;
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
