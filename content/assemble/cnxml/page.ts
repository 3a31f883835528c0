import type { Report } from "../../diagnostics/index.ts";
import { wordsFor } from "../../languages/index.ts";
import type { Page } from "../../source/repository/index.ts";
import { type Content, h, NS, type XmlElement } from "../../xml/index.ts";
import { HANDLERS } from "./handlers/index.ts";
import { isBlank, State, titleOf } from "./state.ts";

/** A page as XHTML, with the author's ids, and with links that do not yet depend on the book that it is in. */
export interface ConvertedPage {
  id: string;
  uuid: string;
  /** Empty before fetch-metadata has added them. */
  revised: string;
  canonicalBook: string;
  /** The `div[data-type=page]`, which begins with the page's title and its abstract, if it has one. */
  element: XmlElement;
  /** Ids of the CNXML that no element of the XHTML has, each with that of the nearest element that kept its own. */
  standIns: ReadonlyMap<string, string | undefined>;
}

/** Converts a page. Its formulas are moved, not copied, so the CNXML tree is of no further use. */
export function convertPage(page: Page, language: string, report: Report): ConvertedPage {
  const { root, metadata } = page;
  const ownLanguage = root.attr("xml:lang") ?? (metadata.text("language") || language);
  const state = new State(HANDLERS, wordsFor(ownLanguage).conversion, report);
  const title = titleOf(root);
  const [abstract] = metadata.fields("abstract");
  const element = h("div", {
    "data-type": "page",
    class: root.attr("class"),
    "data-noindex": root.attr("noindex") === "true" && "true",
    lang: ownLanguage !== language && ownLanguage,
  });
  const heading = state.make("div", title ?? h("title"), { "data-type": "document-title" });
  const titleContent = (): Content => (hasContent(title) ? state.all(title) : page.title);
  state.mark(element, root).append(state.thenFootnotes(() => heading.append(titleContent())));
  if (root.hasClass("introduction")) {
    element.append(h("cnx-pi", { "data-type": "cnx.flag.introduction" }, ` class="${root.attr("class")}" `));
  }
  if (hasContent(abstract))
    element.append(state.make("div", abstract, { "data-type": "abstract" }).append(state.flow(abstract)));
  for (const child of root.children) if (child !== title) element.append(state.thenFootnotes(() => state.one(child)));
  return {
    id: page.id,
    uuid: page.uuid,
    revised: metadata.text("revised"),
    canonicalBook: metadata.text("canonical-book-uuid"),
    element,
    standIns: findStandIns(root, element),
  };
}

function hasContent(element: XmlElement | undefined): element is XmlElement {
  return element?.children.every(isBlank) === false;
}

/** A paragraph that holds only a table, for one, leaves no element behind, and yet a link may name it. */
function findStandIns(cnxml: XmlElement, xhtml: XmlElement): Map<string, string | undefined> {
  const kept = new Set<string | undefined>();
  xhtml.walk((element) => {
    kept.add(element.attr("id"));
    return element.ns !== NS.mathml;
  });
  kept.delete(undefined);
  const isKept = (element: XmlElement): boolean => kept.has(element.attr("id"));
  const standIns = new Map<string, string | undefined>();
  const note = (element: XmlElement): void => {
    const id = element.attr("id");
    if (!id || kept.has(id)) return;
    const inside = element.name === "para" ? element.find(isKept) : undefined;
    standIns.set(id, (inside ?? element.closest(isKept))?.attr("id"));
  };
  note(cnxml);
  cnxml.walk(note);
  return standIns;
}
