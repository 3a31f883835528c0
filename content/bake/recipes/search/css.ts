import { isTraversal, parse, type Selector, SelectorType } from "css-what";
import { messageOf } from "../../../../support/errors.ts";
import { NS, type XmlElement } from "../../../xml/index.ts";
import { RecipeError } from "../errors.ts";
import { attributeTest, generalTest, namespaceOf } from "./tests.ts";

/** `scope` is the element that is searched. Every part of a selector must match inside it, or be `:scope`. */
export type Test = (element: XmlElement, scope: XmlElement | undefined) => boolean;

export interface CompiledSelector {
  /** The selector as the recipe wrote it. */
  text: string;
  test: Test;
  /** How far below the scope a match can lie. */
  depth: number;
  /** Whether it can match inside a formula. Four in five elements of a mathematics book are there. */
  entersMath: boolean;
  /** Whether it cannot match inside a page. */
  abovePages: boolean;
}

const MATHML_NAME =
  /^(?:m(?:[inos]|row|text|space|frac|sqrt|root|style|error|padded|phantom|fenced|enclose|su[bp]|subsup|under|over|underover|multiscripts|prescripts|table|tr|td|labeledtr|action|glyph)|semantics|annotation(?:-xml)?|none|apply|c[in]|csymbol)$/;
const SCOPE: Selector = { type: SelectorType.Pseudo, name: "scope", data: null };

/** Compiles the tests that recipes use most to plain functions, and leaves the others to css-select. */
export function compileSelector(css: string, text = css): CompiledSelector {
  try {
    const list = parse(css);
    if (list.length === 0) throw new Error("It is empty");
    if (list.some(startsBeside)) throw new Error("A search looks only inside an element, and not beside it");
    return { text, ...compileRelative(list), abovePages: false };
  } catch (error) {
    throw new RecipeError(`The selector "${text}" is not valid. ${messageOf(error).replace(/\.?$/, ".")}`);
  }
}

function compileRelative(list: Selector[][]): Pick<CompiledSelector, "test" | "depth" | "entersMath"> {
  const anchored = list.map((tokens) => (tokens[0] && isTraversal(tokens[0]) ? [SCOPE, ...tokens] : tokens));
  return {
    test: anyOf(anchored.map((tokens) => compileChain(tokens, true))),
    depth: Math.max(...anchored.map(depthOf)),
    entersMath: anchored.some(asksForMath),
  };
}

/** The matches below `scope` in document order, up to `most` of them. */
export function select(
  scope: XmlElement,
  selector: CompiledSelector,
  skipMath: boolean,
  most = Infinity,
): XmlElement[] {
  const { test, abovePages } = selector;
  const stopAtMath = skipMath && !selector.entersMath && scope.ns !== NS.mathml;
  const found: XmlElement[] = [];
  const visit = ({ children }: XmlElement, depth: number): void => {
    for (let i = 0; i < children.length && found.length < most; i++) {
      const child = children[i];
      if (child?.kind !== "element") continue;
      if (test(child, scope)) found.push(child);
      if (depth === 1 || (stopAtMath && child.name === "math")) continue;
      if (!abovePages || child.attr("data-type") !== "page") visit(child, depth - 1);
    }
  };
  // A small integer, where Infinity would be boxed at every level.
  visit(scope, Math.min(selector.depth, 1 << 20));
  return found;
}

function compileChain(tokens: Selector[], bounded: boolean): Test {
  const at = tokens.findLastIndex(isTraversal);
  const compound = tokens.slice(at + 1);
  if (compound.length === 0) throw new Error("It ends in a combinator");
  const own = allOf(compound.toSorted((a, b) => costOf(a) - costOf(b)).map(compileToken));
  if (at < 0) return own;
  const leftTokens = tokens.slice(0, at);
  const left = compileChain(leftTokens, bounded);
  const mayBeScope = !bounded || leftTokens.some(isScope);
  switch (tokens[at]?.type) {
    case SelectorType.Child:
      return (element, scope) => {
        const { parent } = element;
        return parent !== undefined && (mayBeScope || parent !== scope) && own(element, scope) && left(parent, scope);
      };
    case SelectorType.Descendant:
      return (element, scope) => {
        if (!own(element, scope)) return false;
        for (let up = element.parent; up && (mayBeScope || up !== scope); up = up.parent) {
          if (left(up, scope)) return true;
        }
        return false;
      };
    case SelectorType.Adjacent:
      return (element, scope) => own(element, scope) && follows(element, scope, left, true);
    case SelectorType.Sibling:
      return (element, scope) => own(element, scope) && follows(element, scope, left, false);
    default:
      throw new Error("Only the combinators >, +, ~ and the space are known");
  }
}

function follows(element: XmlElement, scope: XmlElement | undefined, test: Test, directly: boolean): boolean {
  const siblings = element.parent?.children ?? [];
  for (let i = siblings.indexOf(element) - 1; i >= 0; i--) {
    const sibling = siblings[i];
    if (sibling?.kind !== "element") continue;
    if (test(sibling, scope)) return true;
    if (directly) break;
  }
  return false;
}

function compileToken(token: Selector): Test {
  if (token.type === SelectorType.Attribute) return attributeTest(token);
  if (token.type === SelectorType.Tag || token.type === SelectorType.Universal) {
    const name = token.type === SelectorType.Tag ? token.name : undefined;
    const ns = namespaceOf(token.namespace);
    if (ns !== undefined) return (element) => element.ns === ns && (name === undefined || element.name === name);
    return name === undefined ? () => true : (element) => element.name === name;
  }
  if (isScope(token)) return (element, scope) => element === scope;
  if (token.type !== SelectorType.Pseudo || !Array.isArray(token.data)) return generalTest(token);
  if (token.name === "has") {
    if (token.data.some(startsBeside)) return generalTest(token);
    const inner = { text: "", ...compileRelative(token.data), abovePages: false };
    return (element) => select(element, inner, true, 1).length > 0;
  }
  const inner = anyOf(token.data.map((tokens) => compileChain(tokens, false)));
  return token.name === "not" ? (element, scope) => !inner(element, scope) : inner;
}

function allOf(tests: Test[]): Test {
  return tests.reduce((a, b) => (element, scope) => a(element, scope) && b(element, scope));
}

function anyOf(tests: Test[]): Test {
  return tests.reduce((a, b) => (element, scope) => a(element, scope) || b(element, scope));
}

function costOf(token: Selector): number {
  if (token.type === SelectorType.Tag) return 0;
  if (token.type !== SelectorType.Pseudo) return 2;
  return token.name === "is" ? 1 : token.name === "has" ? 4 : 3;
}

function isScope(token: Selector | undefined): boolean {
  return token?.type === SelectorType.Pseudo && token.name === "scope";
}

function startsBeside([first]: Selector[]): boolean {
  return first?.type === SelectorType.Adjacent || first?.type === SelectorType.Sibling;
}

function depthOf(tokens: Selector[]): number {
  if (!isScope(tokens[0]) || tokens.some(({ type }) => type === SelectorType.Descendant)) return Infinity;
  return Math.max(1, tokens.filter(({ type }) => type === SelectorType.Child).length);
}

function asksForMath(tokens: Selector[]): boolean {
  const last = tokens.findLastIndex(isTraversal);
  return tokens.some((token, at) => {
    if (token.type === SelectorType.Pseudo) {
      return token.name !== "not" && token.name !== "has" && Array.isArray(token.data) && token.data.some(asksForMath);
    }
    if (token.type === SelectorType.Tag && token.name === "math") return at < last;
    if (token.type === SelectorType.Tag && MATHML_NAME.test(token.name)) return true;
    return "namespace" in token && namespaceOf(token.namespace) === NS.mathml;
  });
}
