import { h, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { hasWords } from "../../../xml/watch.ts";
import { matcherOf } from "../../recipes/index.ts";
import { ANY, landmarkOfName, landmarkOfType, landmarksOfSelector, summarize } from "./landmarks.ts";

export interface Test {
  (element: XmlElement): boolean;
  /** Bits of which every match has one, which speed `select` up. They hold only if names are changed with `rename`. */
  landmarks?: number;
}

export const typeOf = (element: XmlElement): string | undefined => element.attr("data-type");

export function ofType(...types: string[]): Test {
  const test: Test = (element) => {
    const type = typeOf(element);
    return type !== undefined && types.includes(type);
  };
  test.landmarks = types.reduce((bits, type) => bits | landmarkOfType(type), 0);
  return test;
}

export function named(name: string): Test {
  const test: Test = (element) => element.name === name;
  test.landmarks = landmarkOfName(name);
  return test;
}

export function anyOf(first: Test, second: Test): Test {
  const test: Test = (element) => first(element) || second(element);
  test.landmarks = (first.landmarks ?? ANY) | (second.landmarks ?? ANY);
  return test;
}

export const isPage = ofType("page", "composite-page");
export const isExercise = ofType("exercise", "exercise-question");
export const isSolution = ofType("solution", "question-solution");

const matchers = new Map<string, Test>();

/** CSS, in which `$note` and the other kinds of the recipe library can stand. */
export function matcher(selector: string | Test): Test {
  if (typeof selector !== "string") return selector;
  let test = matchers.get(selector);
  if (!test) {
    test = matcherOf(selector);
    test.landmarks = landmarksOfSelector(selector);
    matchers.set(selector, test);
  }
  return test;
}

function gather(root: XmlElement, test: Test, entersMatches: boolean): XmlElement[] {
  const found: XmlElement[] = [];
  visit(root, test, test.landmarks ?? ANY, found, entersMatches);
  return found;
}

function visit(parent: XmlElement, test: Test, landmarks: number, found: XmlElement[], entersMatches: boolean): void {
  const { children } = parent;
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    if (child?.kind !== "element") continue;
    if (landmarks !== ANY && ((child.summary || summarize(child)) & landmarks) === 0) continue;
    const matches = test(child);
    if (matches) found.push(child);
    if (child.name === "math" || (matches && !entersMatches)) continue;
    if (child.name !== "div" || typeOf(child) !== "metadata") visit(child, test, landmarks, found, entersMatches);
  }
}

/** The matching elements inside, in order. It does not look into MathML, which is most of a book, nor into metadata. */
export const select = (root: XmlElement, selector: string | Test): XmlElement[] =>
  gather(root, matcher(selector), true);

/** Like `select`, without the matches that lie inside another. */
export const selectOutermost = (root: XmlElement, selector: string | Test): XmlElement[] =>
  gather(root, matcher(selector), false);

export function childOfType(parent: XmlElement, ...types: string[]): XmlElement | undefined {
  return parent.elements().find(ofType(...types));
}

/** Removes an element's own title, and returns it. */
export function takeTitle(parent: XmlElement): XmlElement | undefined {
  const title = childOfType(parent, "title");
  title?.remove();
  return title;
}

export function wrap(element: XmlElement, wrapper: XmlElement): XmlElement {
  element.before(wrapper);
  return wrapper.append(element);
}

/** Moves the children into a new `div` of this class, and returns that. */
export function wrapChildren(element: XmlElement, className: string): XmlElement {
  const wrapper = h("div", { class: className }, element.takeChildren());
  element.append(wrapper);
  return wrapper;
}

export const isBlank = (node: XmlNode): boolean =>
  node.kind === "text" ? !hasWords(node) && !/[^ \t\r\n]/.test(node.value) : node.kind !== "element";

/** A copy of a title for use elsewhere: it has no ids, no footnotes, no links and no terms for the index. */
export function quote(nodes: readonly XmlNode[]): XmlNode[] {
  const copy = h(
    "span",
    {},
    nodes.map((node) => node.clone()),
  );
  for (const element of copy.findAll(() => true)) {
    element.setAttr("id", undefined);
    if (/^doc-(noteref|footnote)$/.test(element.attr("role") ?? "")) element.remove();
    else if (element.name === "a" || typeOf(element) === "term") element.replaceWith(element.children);
  }
  return copy.takeChildren();
}

/** Whether the element is still part of the document. */
export function isAttached(element: XmlElement): boolean {
  return element.closest((at) => at.name === "body") !== undefined;
}
