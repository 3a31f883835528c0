import { itemName } from "../../../languages/list-numbers.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Book } from "../book.ts";
import { unlabelledLink } from "../problems.ts";
import { surveyOf, targetIdOf } from "./survey.ts";

const PLACEHOLDER = "[link]";

/** Gives a link that still reads `[link]` its target's title or number in a list, else its kind, else its page's title, and warns. */
export function fillEmptyLinks(book: Book, { links, targets } = surveyOf(book)): void {
  for (const link of links.filter(isEmpty)) {
    const href = link.attr("href") ?? "";
    const target = targets.get(targetIdOf(link) ?? "");
    const title = target && (titleOf(target) ?? itemName(target));
    const address = /^https?:/i.test(href) ? href : undefined;
    const text = title || address || (target && standIn(book, target)) || book.label("unlabelled_link");
    link.replaceChildren(text);
    if (link.attr("aria-label")?.includes(PLACEHOLDER)) link.setAttr("aria-label", undefined);
    if (!title && !address) book.report(unlabelledLink(link, text));
  }
  book.finder.forget();
}

function isEmpty(link: XmlElement): boolean {
  return link.text().trim() === PLACEHOLDER;
}

function titleOf(target: XmlElement): string | undefined {
  const isTitle = (element: XmlElement): boolean =>
    element.name === "dt" || /^(?:document-)?title$/.test(element.attr("data-type") ?? "");
  const children = target.elements().flatMap((child) => (child.name === "header" ? child.elements() : child));
  const title = children.find(isTitle)?.text().replace(/\s+/g, " ").trim();
  return title?.includes(PLACEHOLDER) ? undefined : title;
}

function standIn(book: Book, target: XmlElement): string | undefined {
  const type = target.attr("data-type") ?? target.name;
  const kind = type === "media" || type === "img" ? "figure" : type;
  if (/^(?:figure|table|equation|example|exercise|solution)$/.test(kind)) return book.label(kind);
  const page = target.closest((element) => /^(?:composite-)?page$/.test(element.attr("data-type") ?? ""));
  return page && titleOf(page);
}
