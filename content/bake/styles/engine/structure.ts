import type { Counter } from "../../../../schemas/style/index.ts";
import { letter } from "../../../languages/numerals.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { childOfType, ofType, quote, typeOf } from "./dom.ts";

/** What things are numbered within: a chapter, or a page that is in none. */
export interface Division {
  kind: "chapter" | "appendix" | "preface" | "other";
  element: XmlElement;
  /** A chapter's number or an appendix's letter. */
  number: string | undefined;
  title: XmlNode[];
  pages: Page[];
}

/** A page that an author wrote. */
export interface Page {
  element: XmlElement;
  division: Division;
  /** Its place among the chapter's sections. An introduction has none. */
  section: number | undefined;
  /** Such as `4.2` or `B`. */
  number: string | undefined;
  title: XmlNode[];
}

export interface Structure {
  units: XmlElement[];
  divisions: Division[];
}

/** Whether a counter has a number for things in this division. */
export const isCounted = (division: Division, counter: Counter | undefined): boolean =>
  division.number !== undefined || counter?.outside !== undefined;

export const titleElementOf = (element: XmlElement): XmlElement | undefined => childOfType(element, "document-title");

const titleOf = (element: XmlElement): XmlNode[] => quote(titleElementOf(element)?.children ?? []);

/** Finds the units, chapters and pages, and works out their numbers. */
export function readStructure(body: XmlElement): Structure {
  const units: XmlElement[] = [];
  const divisions: Division[] = [];
  const counts = { chapter: 0, appendix: 0 };

  const visit = (parent: XmlElement): void => {
    for (const element of parent.elements()) {
      const type = typeOf(element);
      if (type === "unit") {
        units.push(element);
        visit(element);
      } else if (type === "chapter") divisions.push(readChapter(element, String(++counts.chapter)));
      else if (type === "page") {
        const kind = element.hasClass("appendix") ? "appendix" : element.hasClass("preface") ? "preface" : "other";
        const number = kind === "appendix" ? letter(++counts.appendix) : undefined;
        const division: Division = { kind, element, number, title: titleOf(element), pages: [] };
        division.pages.push({ element, division, section: undefined, number, title: division.title });
        divisions.push(division);
      }
    }
  };
  visit(body);
  return { units, divisions };
}

function readChapter(element: XmlElement, number: string): Division {
  const division: Division = { kind: "chapter", element, number, title: titleOf(element), pages: [] };
  let count = 0;
  element.walk((page) => {
    if (typeOf(page) !== "page") return ofType("chapter", "unit")(page);
    const section = page.hasClass("introduction") ? undefined : ++count;
    const pageNumber = section === undefined ? undefined : `${number}.${section}`;
    division.pages.push({ element: page, division, section, number: pageNumber, title: titleOf(page) });
    return false;
  });
  return division;
}
