import {
  BARS,
  CLOSING,
  INTEGRALS,
  isGroup,
  isToken,
  LARGE_OPERATORS,
  OPENING,
  RELATIONS,
  SIGNS,
  signOf,
} from "../../../book/math/index.ts";
import { NS, XmlElement } from "../../../xml/index.ts";

// MathML writes brackets and sums as signs in a row. Office wants them as containers, so this finds what they contain.

/** The elements of a row, without the wrappers that only group, and with each pair of brackets as an `mfenced`. */
export function itemsOf(row: XmlElement): XmlElement[] {
  return pairBrackets(flatten(row).filter((item) => !isBlank(item)));
}

/** White space counts only in text. */
function isBlank(item: XmlElement): boolean {
  return isToken(item) && (item.name === "mtext" ? /^$/ : /^[\s\u2061-\u2064]*$/).test(item.text());
}

function flatten(row: XmlElement): XmlElement[] {
  const children = row.children as XmlElement[];
  const [open, close] = [signOf(children[0]), signOf(children.at(-1))];
  const inner = children.slice(1, -1);
  // Which of two bars opens shows only in the author's grouping.
  if (inner.length > 0 && BARS.has(open) && open === close && !inner.some((child) => signOf(child) === open)) {
    return [fence(open, close, inner)];
  }
  return children.flatMap((child) => (onlyGroups(child) ? flatten(child) : [child]));
}

const LOOKS = ["mathvariant", "mathcolor", "mathbackground"];

function onlyGroups(element: XmlElement): boolean {
  if (!isGroup(element) && element.name !== "merror") return false;
  return element.attributeList.length === 0 || LOOKS.every((name) => element.attr(name) === undefined);
}

/** These rows are thrown away, and only read downwards, so `parent` is left alone. */
export function rowOf(children: XmlElement[], name = "mrow"): XmlElement {
  return Object.assign(new XmlElement(name, NS.mathml), { children });
}

function fence(open: string, close: string, children: XmlElement[]): XmlElement {
  return rowOf(children, "mfenced").setAttr("open", open).setAttr("close", close);
}

function pairBrackets(items: XmlElement[]): XmlElement[] {
  const done: XmlElement[] = [];
  const opened: number[] = [];
  for (const [index, item] of items.entries()) {
    const scripted = /^ms(up|ub|ubsup)$/.test(item.name);
    const sign = signOf(scripted ? (item.children[0] as XmlElement) : item);
    const start = CLOSING.has(sign) ? opened.pop() : undefined;
    if (start !== undefined) {
      const [open, ...inner] = done.splice(start);
      const pair = fence(signOf(open), sign, inner);
      done.push(scripted ? rowOf([pair, ...(item.children.slice(1) as XmlElement[])], item.name) : pair);
    } else if (item.name === "mtable" && opened.at(-1) === done.length - 1 && !CLOSING.has(signOf(items[index + 1]))) {
      // The brace of a function that is defined by cases.
      done.push(fence(signOf(done.splice(opened.pop() as number)[0]), "", [item]));
    } else if (!scripted && CLOSING.has(sign) && done.at(-1)?.name === "mtable") {
      done.push(fence("", sign, done.splice(-1)));
    } else {
      if (!scripted && OPENING.has(sign)) opened.push(done.length);
      done.push(item);
    }
  }
  return done;
}

/** The sign of a sum or an integral, with or without limits. */
export function largeOperatorOf(item: XmlElement): string | undefined {
  const limited = /^m(sub|sup|subsup|under|over|underover)$/.test(item.name);
  const sign = signOf(limited ? (item.children[0] as XmlElement) : item);
  return LARGE_OPERATORS.has(sign) || INTEGRALS.has(sign) ? sign : undefined;
}

/** Where the operand of a sum or an integral that begins at `from` ends. */
export function endOfOperand(items: XmlElement[], from: number): number {
  const end = items.findIndex(
    (item, at) => at >= from && (RELATIONS.has(signOf(item)) || (at > from && SIGNS.has(signOf(item)))),
  );
  return end < 0 ? items.length : end;
}
