import { h, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isPage, ofType, quote, selectOutermost, typeOf } from "../engine/dom.ts";

const isEntry = ofType("unit", "chapter", "composite-chapter", "page", "composite-page");

/** Writes the final table of contents. */
export function writeContents(baking: Baking): void {
  const { body } = baking;
  let nav = body.elements("nav").find((element) => element.attr("id") === "toc");
  if (!nav) {
    nav = h("nav", { id: "toc" });
    const first = body.elements().find(isEntry);
    if (first) first.before(nav);
    else body.append(nav);
  }
  nav.replaceChildren(h("h1", { class: "os-toc-title" }, baking.label("toc_title")), h("ol", {}, entriesOf(body)));
}

const entriesOf = (parent: XmlElement): XmlElement[] => parent.elements().filter(isEntry).map(entryOf);

function entryOf(element: XmlElement): XmlElement {
  const type = typeOf(element);
  // An introduction's title lies inside its text.
  const title =
    childOfType(element, "document-title") ??
    (type === "composite-page" ? childOfType(element, "title") : undefined) ??
    selectOutermost(element, ofType("metadata", "document-title")).find(ofType("document-title"));
  const archive = { "cnx-archive-shortid": "", "cnx-archive-uri": isPage(element) ? element.attr("id") : "" };

  if (isPage(element)) {
    const [kind, target] = kindOf(element);
    const attributes = {
      class: `os-toc-${kind}`,
      ...archive,
      "data-toc-type": "book-content",
      "data-toc-target-type": target,
    };
    return h("li", attributes, h("a", { href: `#${element.attr("id")}` }, labelOf(title)));
  }
  return h(
    "li",
    { class: `os-toc-${type}`, ...archive, "data-toc-type": type === "composite-chapter" ? "sub-book-tree" : type },
    h("a", { href: `#${type === "unit" ? "" : (title?.attr("id") ?? "")}` }, labelOf(title)),
    h("ol", { class: type === "unit" ? "os-unit" : "os-chapter" }, entriesOf(element)),
  );
}

/** The title, with a word such as "Chapter" moved into its number. */
function labelOf(title: XmlElement | undefined): XmlNode[] {
  const label = h("span", {}, quote(title?.children ?? []));
  for (const emphasis of label.findAll(({ name }) => name === "emphasis")) emphasis.replaceWith(emphasis.children);
  const [word, number] = label.elements();
  if (title?.parent?.hasClass("os-eoc") && label.elements().at(-1)?.hasClass("os-subtitle")) {
    return [h("span", { class: "os-text" }, label.text())];
  }
  if (word?.hasClass("os-part-text") && number?.hasClass("os-number")) number.prepend(word);
  return label.takeChildren();
}

function kindOf(page: XmlElement): [className: string, target: string] {
  const parent = page.parent && typeOf(page.parent);
  const isIndex = /\bos-index\b/.test(page.attr("class") ?? "");
  if (typeOf(page) === "composite-page") {
    const isAnswerKey = page.hasClass("os-eob") && /\bos-solutions?-container\b/.test(page.attr("class") ?? "");
    if (parent) return ["chapter-composite-page", isAnswerKey ? "answer-key" : "composite-page"];
    if (page.hasClass("appendix")) return ["appendix", "appendix"];
    if (isIndex) return ["index", "index"];
    return [/\bos-(\S+)-container\b/.exec(page.attr("class") ?? "")?.[1] ?? "composite-page", "composite-page"];
  }
  if (parent === "chapter") return ["chapter-page", page.hasClass("introduction") ? "intro" : "numbered-section"];
  if (page.hasClass("appendix")) return ["appendix", "appendix"];
  if (page.hasClass("handbook")) return ["handbook", "appendix"];
  return parent === "unit" ? ["unit-page", "intro"] : ["preface", "preface"];
}
