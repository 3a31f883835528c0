import { NS, type XmlElement } from "../xml/index.ts";
import { ID_REFERENCES } from "./ids.ts";

/** The elements of a page that assembling works on, each kind in document order. */
export interface Landmarks {
  /** Those that have an id, or name one. */
  identified: XmlElement[];
  // These leave out the inside of formulas.
  links: XmlElement[];
  withTexOrCode: XmlElement[];
}

export function landmarksOf(page: XmlElement): Landmarks {
  const found: Landmarks = { identified: [], links: [], withTexOrCode: [] };
  const visit = ({ children }: XmlElement, inFormula: boolean): void => {
    for (let i = 0; i < children.length; i++) {
      const element = children[i];
      if (element?.kind !== "element") continue;
      const { name, attributeList } = element;
      let identified = false;
      let special = name === "pre" || name === "code";
      for (let at = 0; at < attributeList.length; at += 2) {
        const attribute = attributeList[at] as string;
        identified ||= attribute === "id" || ID_REFERENCES.has(attribute);
        special ||= attribute === "data-math";
      }
      if (identified) found.identified.push(element);
      if (special && !inFormula) found.withTexOrCode.push(element);
      if (name === "a" && !inFormula) found.links.push(element);
      visit(element, inFormula || element.ns === NS.mathml);
    }
  };
  visit(page, false);
  return found;
}
