import type { GeneratedPage } from "../../../../schemas/style/index.ts";
import { h, type XmlElement, type XmlNode, XmlText } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { isPage, matcher, ofType, quote, select } from "../engine/dom.ts";
import { termNotIndexed } from "../problems.ts";
import { Alphabet } from "./alphabet.ts";
import { INVISIBLE, keysOf } from "./index-keys.ts";

interface Entry {
  text: string;
  content: XmlNode[];
  language: string | undefined;
  terms: XmlElement[];
}

const isTerm = ofType("term");

/** Gives every term an id, for the index to link to. */
export function identifyTerms(baking: Baking): void {
  for (const [index, term] of select(baking.body, isTerm).entries()) {
    if (term.attr("id")) continue;
    const page = term.closest(isPage);
    const owner = page && ofType("page")(page) ? page.attr("id") : "composite_page";
    term.setAttr("id", `auto_${owner}_term${index + 1}`);
  }
}

/** The entries of an index, in groups by their first letter. */
export function buildIndex(baking: Baking, spec: GeneratedPage): XmlElement[] {
  const alphabet = new Alphabet(baking);
  const wanted = spec.terms ? matcher(spec.terms) : () => true;
  const groups = new Map<string | undefined, Map<string, Entry>>();
  for (const term of select(baking.body, isTerm).filter(wanted)) {
    const content = filingFormOf(term);
    const text = oneLine(content).replace(INVISIBLE, "");
    if (!text || !term.closest(isPage)) continue;
    const initial = alphabet.initialOf(text);
    const entries = groups.get(initial) ?? new Map<string, Entry>();
    groups.set(initial, entries);
    const { own, plainer = "" } = keysOf(content);
    const entry = [...own, plainer].map((each) => entries.get(each)).find(Boolean) ?? {
      text,
      content,
      language: term.closest(ofType("foreign"))?.attr("xml:lang"),
      terms: [],
    };
    if (baking.style.index?.dropLookalikes && entry.text === text && oneLine(entry.content) !== oneLine(content)) {
      baking.book.report(termNotIndexed(term, text));
      continue;
    }
    entry.terms.push(term.setAttr("group-by", initial === undefined ? symbolsLabel(baking) : [...text][0]));
    for (const key of own) entries.set(key, entry);
  }

  const titles = new Map<XmlElement, string>();
  return [...groups]
    .sort(([a], [b]) => (a === undefined ? -1 : b === undefined ? 1 : alphabet.compare(a, b)))
    .map(([initial, entries]) =>
      h(
        "div",
        { class: "group-by" },
        h("span", { class: "group-label" }, initial ?? symbolsLabel(baking)),
        [...new Set(entries.values())]
          .sort((a, b) => alphabet.compareExactly(a.text, b.text))
          .map((entry) => itemOf(baking, entry, titles)),
      ),
    );
}

const symbolsLabel = (baking: Baking): string | undefined => baking.label("eob_index_symbols_group");

/** A term can name the form under which it is filed, such as "Freud, Sigmund". */
function filingFormOf(term: XmlElement): XmlNode[] {
  const form = term.attr("cmlnle:reference") ?? term.attr("reference") ?? term.attr("cxlxt:name");
  return form ? [new XmlText(form)] : quote(term.children);
}

function itemOf(baking: Baking, { content, language, terms }: Entry, titles: Map<XmlElement, string>): XmlElement {
  const links = terms.map((term, index) => {
    const page = term.closest(isPage) as XmlElement;
    const title = titles.get(page) ?? pageTitleOf(baking, page);
    titles.set(page, title);
    return [
      index > 0 && h("span", { class: "os-index-link-separator" }, ", "),
      h(
        "a",
        { class: "os-term-section-link", href: `#${term.attr("id")}` },
        h("span", { class: "os-term-section" }, title),
      ),
    ];
  });
  const attributes = { class: "os-term", lang: language, "xml:lang": language, "group-by": terms[0]?.attr("group-by") };
  return h("div", { class: "os-index-item" }, h("span", attributes, content), " ", links);
}

/** A generated page goes by its chapter's number. */
function pageTitleOf(baking: Baking, page: XmlElement): string {
  if (ofType("page")(page))
    return (select(page, ofType("document-title"))[0]?.text() ?? "").replace(/[ \t\n]+/g, " ").replace(/^ | $/g, "");
  const number = baking.targets.get(page.closest(ofType("chapter")) ?? page)?.number ?? "";
  return `${number} ${oneLine(baking.targets.get(page)?.title ?? [])}`.trim();
}
