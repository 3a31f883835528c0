import { isFootnote, isFootnoteCall } from "../../book/index.ts";
import { h, NS, type XmlElement } from "../../xml/index.ts";
import type { Words } from "./words.ts";

/** Takes the footnotes out of a page's text, and lists them with links back to their marks. */
export function takeFootnotes(page: XmlElement, words: Words): XmlElement | undefined {
  const notes: XmlElement[] = [];
  const calls = new Map<string, XmlElement>();
  page.walk((element) => {
    if (element.ns !== NS.xhtml) return false;
    const href = isFootnoteCall(element) && element.attr("href");
    if (href && !calls.has(href)) calls.set(href, element);
    if (isFootnote(element)) notes.push(element);
    return true;
  });
  if (notes.length === 0) return undefined;
  const items = notes.map((note) => {
    const id = note.attr("id");
    const call = calls.get(`#${id}`);
    const callId = call?.attr("id") ?? `site:call-${id}`;
    call?.setAttr("id", callId).setAttr("data-tip", id);
    note.remove();
    const number = note.elements().find((child) => child.attr("data-type") === "footnote-number");
    number?.remove();
    const back = call && h("a", { href: `#${callId}`, role: "doc-backlink", "aria-label": words.backToText }, "↑");
    const mark = h("span", { class: "footnote-mark" }, (number ?? call)?.text());
    return h("li", { id }, mark, h("div", { class: "tip-content" }, note.takeChildren()), back);
  });
  const title = h("h2", { id: "site:footnotes" }, words.footnotes);
  return h("section", { class: "footnotes", "aria-labelledby": "site:footnotes" }, title, h("ol", {}, items));
}
