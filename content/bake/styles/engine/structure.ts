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
  /** The number that its title shows. It differs only in a book of lessons. */
  titleNumber: string | undefined;
  /** Its place among the divisions of its kind, from 1. */
  ordinal: number;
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

export interface Unit {
  element: XmlElement;
  number: string | undefined;
}

export interface Structure {
  units: Unit[];
  divisions: Division[];
}

/** Whether a counter has a number for things in this division. */
export const isCounted = (division: Division, counter: Counter | undefined): boolean =>
  division.number !== undefined || counter?.outside !== undefined;

export const titleElementOf = (element: XmlElement): XmlElement | undefined => childOfType(element, "document-title");

const titleOf = (element: XmlElement): XmlNode[] => quote(titleElementOf(element)?.children ?? []);

/** Finds the units, chapters and pages, and works out their numbers. */
export function readStructure(body: XmlElement): Structure {
  const units: Unit[] = [];
  const divisions: Division[] = [];
  const counts = { chapter: 0, appendix: 0, preface: 0, other: 0 };

  const visit = (parent: XmlElement): void => {
    for (const element of parent.elements()) {
      const type = typeOf(element);
      if (type === "unit") {
        units.push({ element, number: String(units.length + 1) });
        visit(element);
      } else if (type === "chapter") divisions.push(readChapter(element, ++counts.chapter));
      else if (type === "page") {
        const kind = element.hasClass("appendix") ? "appendix" : element.hasClass("preface") ? "preface" : "other";
        const ordinal = ++counts[kind];
        const number = kind === "appendix" ? letter(ordinal) : undefined;
        const division: Division = {
          kind,
          element,
          number,
          titleNumber: number,
          ordinal,
          title: titleOf(element),
          pages: [],
        };
        division.pages.push({ element, division, section: undefined, number, title: division.title });
        divisions.push(division);
      }
    }
  };
  visit(body);
  return { units, divisions };
}

function readChapter(element: XmlElement, ordinal: number): Division {
  const number = String(ordinal);
  const division: Division = {
    kind: "chapter",
    element,
    number,
    titleNumber: number,
    ordinal,
    title: titleOf(element),
    pages: [],
  };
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
