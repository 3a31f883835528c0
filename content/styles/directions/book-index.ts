import type { GeneratedPage } from "../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isPage, matcher, ofType, plainText, select } from "../engine/dom.ts";
import { Alphabet } from "./alphabet.ts";

interface Entry {
  text: string;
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
  for (const term of select(baking.body, (element) => isTerm(element) && wanted(element))) {
    const text = filingTextOf(term);
    if (!text || !term.closest(isPage)) continue;
    const initial = alphabet.initialOf(text);
    const entries = groups.get(initial) ?? new Map<string, Entry>();
    groups.set(initial, entries);
    const key = text.toLowerCase();
    const entry = entries.get(key) ?? { text, language: term.closest(ofType("foreign"))?.attr("xml:lang"), terms: [] };
    // A word that is capitalised in one place only because it starts a sentence is listed in lower case.
    if (text !== entry.text) entry.text = entry.text.charAt(0).toLowerCase() + entry.text.slice(1);
    entry.terms.push(term.setAttr("group-by", initial === undefined ? symbolsLabel(baking) : [...text][0]));
    entries.set(key, entry);
  }

  const titles = new Map<XmlElement, string>();
  return [...groups]
    .sort(([a], [b]) => (a === undefined ? -1 : b === undefined ? 1 : alphabet.compare(a, b)))
    .map(([initial, entries]) =>
      h(
        "div",
        { class: "group-by" },
        h("span", { class: "group-label" }, initial ?? symbolsLabel(baking)),
        [...entries.values()].sort((a, b) => alphabet.compare(a.text, b.text)).map((entry) => itemOf(entry, titles)),
      ),
    );
}

const symbolsLabel = (baking: Baking): string | undefined => baking.label("eob_index_symbols_group");

/** A term can name the form under which it is filed, such as "Freud, Sigmund". */
function filingTextOf(term: XmlElement): string {
  return (term.attr("reference") ?? term.attr("cmlnle:reference") ?? plainText(term.children)).trim();
}

function itemOf({ text, language, terms }: Entry, titles: Map<XmlElement, string>): XmlElement {
  const links = terms.map((term, index) => {
    const page = term.closest(isPage) as XmlElement;
    const title = titles.get(page) ?? pageTitleOf(page);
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
  return h("div", { class: "os-index-item" }, h("span", attributes, text), links);
}

function pageTitleOf(page: XmlElement): string {
  const heading = select(page, ofType("document-title"))[0];
  const title = ofType("page")(page) ? heading : childOfType(page, "document-title", "title");
  return plainText(title?.children ?? []);
}
