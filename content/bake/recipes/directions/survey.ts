import type { XmlElement } from "../../../xml/index.ts";
import type { Book } from "../book.ts";

/** What the finishing directions work on, gathered in one walk. It leaves out the inside of formulas. */
export interface Survey {
  /** The first element of each id. */
  targets: Map<string, XmlElement>;
  links: XmlElement[];
  pictures: XmlElement[];
  /** Without those in hidden metadata. */
  headings: XmlElement[];
}

const HEADING = /^h[1-6]$/;

export function surveyOf(book: Book): Survey {
  const survey: Survey = { targets: new Map(), links: [], pictures: [], headings: [] };
  const visit = (element: XmlElement, hidden: boolean): void => {
    const { name } = element;
    const id = element.attr("id");
    if (id !== undefined && !survey.targets.has(id)) survey.targets.set(id, element);
    if (name === "math") return;
    if (name === "a") survey.links.push(element);
    else if (name === "img") survey.pictures.push(element);
    else if (!hidden && name.length === 2 && HEADING.test(name)) survey.headings.push(element);
    const hides = hidden || (name === "div" && element.attr("data-type") === "metadata");
    for (const child of element.children) if (child.kind === "element") visit(child, hides);
  };
  visit(book.root.raw, false);
  return survey;
}

/** The id that a link within the book leads to. */
export function targetIdOf(link: XmlElement): string | undefined {
  const href = link.attr("href");
  return href?.startsWith("#") && href.length > 1 ? href.slice(1) : undefined;
}
