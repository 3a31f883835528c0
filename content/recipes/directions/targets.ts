import type { XmlElement } from "../../xml/index.ts";
import type { Book } from "../book.ts";

/** The first element of each id, outside formulas. */
export function elementsById(book: Book): Map<string, XmlElement> {
  const elements = new Map<string, XmlElement>();
  book.root.raw.walk((element) => {
    const id = element.attr("id");
    if (id !== undefined && !elements.has(id)) elements.set(id, element);
    return element.name !== "math";
  });
  return elements;
}

/** The id that a link within the book leads to. */
export function targetIdOf(link: XmlElement): string | undefined {
  const href = link.attr("href");
  return href?.startsWith("#") && href.length > 1 ? href.slice(1) : undefined;
}
