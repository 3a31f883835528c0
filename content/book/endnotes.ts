import { h, NS, type XmlElement } from "../xml/index.ts";
import { isFootnote, isFootnoteCall, typeOf } from "./markup.ts";
import { isPartElement } from "./parts.ts";

/** Footnotes that a style has collected on a page of their own stay there, and their calls become links. */
export function settleEndnotes(body: XmlElement): void {
  const notes = new Map<string | undefined, XmlElement>();
  const calls: XmlElement[] = [];
  body.walk((element) => {
    if (element.name === "a" && isFootnoteCall(element)) calls.push(element);
    else if (isFootnote(element)) notes.set(`#${element.attr("id")}`, element);
    return element.ns === NS.xhtml;
  });
  const plain = (element: XmlElement) => element.setAttr("role", undefined).setAttr("epub:type", undefined);
  for (const call of calls) {
    const note = notes.get(call.attr("href"));
    const page = note?.closest(isPartElement);
    if (!note || !page || typeOf(page) !== "composite-page" || page === call.closest(isPartElement)) continue;
    plain(call).append(h("sup", {}, call.takeChildren()));
    if (!isFootnote(note)) continue;
    plain(note).name = "div";
    const number = note.elements().find((child) => typeOf(child) === "footnote-number");
    number?.replaceWith(h("span", { class: "os-number" }, number.text()), h("span", { class: "os-divider" }, ". "));
    note.setAttr("data-type", "endnote");
  }
}
