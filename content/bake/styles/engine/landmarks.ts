import { AttributeAction, isTraversal, parse, type Selector, SelectorType } from "css-what";
import type { XmlElement } from "../../../xml/index.ts";
import { expandDefaults } from "../../recipes/search/selectors.ts";

// A style searches the whole book dozens of times, mostly for a few kinds of element. Each of those has a bit, and each
// element's `summary` has the bits of all that it holds, so a search passes over most of the book.
const NAMES = "a cnx-pi dl figure iframe li math ol section table".split(" ");
const TYPES = [
  ..."cite composite-page document-title equation example exercise exercise-question glossary".split(" "),
  ..."injected-exercise list missing-exercise note problem-title term title".split(" "),
];

/** Every element has this bit, so it is what a search for anything else asks for. */
export const ANY = 1;
const BIT_OF_NAME = new Map(NAMES.map((name, index) => [name, 2 << index]));
const BIT_OF_TYPE = new Map(TYPES.map((type, index) => [type, 2 << (NAMES.length + index)]));

export const landmarkOfName = (name: string): number => BIT_OF_NAME.get(name) ?? ANY;
export const landmarkOfType = (type: string): number => BIT_OF_TYPE.get(type) ?? ANY;

/** The bits of an element and of what it holds outside formulas. `afresh` is for a tree that others have edited. */
export function summarize(element: XmlElement, afresh = false): number {
  const { name } = element;
  const children = name === "math" ? [] : element.children;
  const type = element.attr("data-type");
  let summary = ANY | landmarkOfName(name) | (type === undefined ? ANY : landmarkOfType(type));
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    if (child?.kind === "element") summary |= (!afresh && child.summary) || summarize(child, afresh);
  }
  element.summary = summary;
  return summary;
}

/** Bits of which every match of a selector has at least one. */
export function landmarksOfSelector(selector: string): number {
  return ofList(parse(expandDefaults(selector)));
}

function ofList(list: Selector[][]): number {
  return list.reduce((bits, tokens) => {
    const subject = tokens.slice(tokens.findLastIndex(isTraversal) + 1);
    return bits | (subject.map(ofToken).findLast((own) => (own & ANY) === 0) ?? ANY);
  }, 0);
}

function ofToken(token: Selector): number {
  if (token.type === SelectorType.Tag) return landmarkOfName(token.name);
  if (token.type === SelectorType.Pseudo) {
    return token.name === "is" && Array.isArray(token.data) ? ofList(token.data) : ANY;
  }
  if (token.type !== SelectorType.Attribute || token.name !== "data-type" || token.namespace !== null) return ANY;
  return token.action === AttributeAction.Equals && token.ignoreCase !== true ? landmarkOfType(token.value) : ANY;
}
