import type { Survey } from "../../source/checks/survey.ts";
import { type Book, pagesOf } from "../../source/repository/index.ts";
import { XmlElement } from "../../xml/index.ts";
import type { KeptPage } from "./pages.ts";

/** What a style needs of a page to number and list it. */
const HEAD_TYPES = new Set(["document-title", "abstract", "cnx.flag.introduction"]);

/**
 * The pages to bake in order to show the changed ones: their whole chapters or units, and those that these link to,
 * whose numbers the links show. Nothing where that would save little.
 */
export function pagesOfDraft(survey: Survey, book: Book, changed: readonly string[]): Set<string> | undefined {
  const parts = survey.repository.collection(book).entries.map((entry) => pagesOf([entry]).map(({ id }) => id));
  const around = (ids: readonly string[]): string[] =>
    parts.filter((part) => part.some((id) => ids.includes(id))).flat();
  const own = around(changed);
  const links = own.flatMap((id) => survey.pages.get(id)?.links ?? []);
  const linked = links.flatMap(({ target }) => (target.kind === "page" && target.document) || []);
  const wanted = new Set([...own, ...around(linked)]);
  const saves = wanted.size * 2 <= parts.flat().length;
  return saves && changed.every((id) => wanted.has(id)) ? wanted : undefined;
}

/** A page without its content. */
export function hollowed(page: KeptPage): KeptPage {
  const { element } = page.converted;
  const head = element.elements().filter((child) => HEAD_TYPES.has(child.attr("data-type") ?? ""));
  const hollow = new XmlElement(element.name, element.ns, [...element.attributeList]);
  return { ...page, converted: { ...page.converted, element: hollow.append(head.map((child) => child.clone())) } };
}
