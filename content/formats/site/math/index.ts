import {
  breakLines,
  classifyCells,
  ems,
  inVariant,
  isToken,
  LINE,
  markOf,
  SPANS,
  tidyFormula,
} from "../../../book/math/index.ts";
import {
  type Attributes,
  type Content,
  createElement,
  NS,
  POSITION_ATTRIBUTE,
  type XmlElement,
} from "../../../xml/index.ts";
import { closeUp, tighten } from "./spacing.ts";

const NAMED_VALUES = new Map(Object.entries({ small: "80%", normal: "100%", big: "140%", thin: "50%", thick: "200%" }));
const LENGTHS = ["width", "lspace", "rspace", "mathsize", "linethickness"];
const PRIMES = /^[′″‴']+$/;
/** Signs that authors set over a letter, and the accents that a math font has for them. */
const ACCENTS = new Map(Object.entries({ "^": "ˆ", "∧": "ˆ", "~": "˜", "∼": "˜", "→": "→" }));

/**
 * Turns a formula into MathML Core, the part that Chromium knows. What Core leaves to CSS gets a class that
 * `browser/math.css` draws.
 */
export function toMathmlCore(math: XmlElement): XmlElement {
  const core = tidyFormula(math).setAttr(POSITION_ATTRIBUTE, undefined);
  adapt(core, undefined);
  tighten(core);
  return core;
}

function m(name: string, attributes: Attributes, ...content: Content[]): XmlElement {
  return createElement(NS.mathml, name, attributes, content);
}

function adapt(element: XmlElement, inherited: string | undefined): void {
  const variant = element.attr("mathvariant") ?? inherited;
  if (element.attributeList.length > 0) {
    adaptColour(element);
    adaptLengths(element);
  }
  if (isToken(element)) {
    adaptToken(element, variant);
    return;
  }
  for (const child of element.children as XmlElement[]) adapt(child, variant);
  const { name } = element;
  if (name === "mstyle" || name === "math") element.setAttr("mathvariant", undefined);
  if (name === "menclose") adaptEnclosure(element);
  else if (name === "mtable") classifyCells(element);
  else if (name === "mover" || name === "munder") adaptAccent(element);
  else if (name === "msup" || name === "msubsup") lowerPrimes(element);
  else if (name === "mfrac" && element.attr("bevelled") === "true") bevel(element);
  else breakLines(element);
}

function adaptToken(token: XmlElement, variant: string | undefined): void {
  const text = token.text();
  if (PRIMES.test(text) && token.name === "mo") closeUp(token.replaceChildren(text.replaceAll("'", "′")));
  else if (token.name === "mtext" && /^ | $/.test(text)) token.replaceChildren(text.replace(/^ | $/g, "\u00a0"));
  if (variant === undefined) return;
  token.setAttr("mathvariant", variant === "normal" && token.name === "mi" ? variant : undefined);
  if (variant === "normal") return;
  // Words stay searchable, and keep their accents, in a font's own bold and italic.
  if (token.name === "mtext" && /^(bold|italic|bold-italic)$/.test(variant)) token.addClass(...variant.split("-"));
  else token.replaceChildren(inVariant(token.text(), variant));
}

/** A colour for paper is too dark on black. */
function adaptColour(element: XmlElement): void {
  const colour = element.attr("mathcolor");
  const mix = (share: string): string => `color-mix(in srgb,${colour} ${share})`;
  // A background is pale in the dark mode too.
  if (element.attr("mathbackground")) element.setAttr("style", `color:${colour ?? "black"}`);
  else if (colour) element.setAttr("style", `color:light-dark(${mix("85%,black")},${mix("35%,white")})`);
}

function adaptLengths(element: XmlElement): void {
  for (const name of LENGTHS) {
    const value = element.attr(name);
    if (value === undefined) continue;
    const factor = Number(value) && name === "linethickness" ? `${Number(value) * 100}%` : undefined;
    const length = value.endsWith("mathspace")
      ? `${ems(value)?.toFixed(3)}em`
      : (NAMED_VALUES.get(value) ?? factor ?? value);
    if (element.name === "mspace" && length.startsWith("-")) {
      element.setAttr(name, undefined).setAttr("style", `margin-left:${length}`);
    } else element.setAttr(name, length);
  }
}

function adaptEnclosure(element: XmlElement): void {
  const notations: string[] = (element.attr("notation") ?? "longdiv").match(/[a-z]+/g) ?? [];
  element.name = notations.includes("radical") ? "msqrt" : "mrow";
  element.setAttr("notation", undefined).addClass("enclosed", ...notations);
}

/** A bar is drawn as a border, which is as wide as what it covers whichever dash the author typed. */
function adaptAccent(element: XmlElement): void {
  const [base, mark] = element.children as [XmlElement, XmlElement];
  if (!isToken(mark)) return;
  const sign = markOf(mark);
  const over = element.name === "mover";
  if (SPANS.has(sign)) mark.replaceChildren(sign);
  else if (LINE.test(sign)) {
    element.addClass(over ? "overbar" : "underbar");
    mark.setAttr("stretchy", "false");
  } else if (over && ACCENTS.has(sign) && isToken(base) && [...base.text()].length === 1) {
    mark.name = "mo";
    mark.setAttr("stretchy", "false").addClass("accent").replaceChildren(ACCENTS.get(sign));
    element.setAttr("accent", "true").addClass(sign === "→" ? "vector" : "hat");
  }
}

/** A font's prime is raised already, and would float away as a superscript. */
function lowerPrimes(element: XmlElement): void {
  const script = element.children.at(-1) as XmlElement;
  if (!PRIMES.test(script.text())) return;
  const primes = m("mo", { lspace: "0.08em", rspace: 0 }, script.text().replaceAll("'", "′"));
  script.remove();
  const base = element.name === "msup" ? element.takeChildren() : m("msub", {}, element.takeChildren());
  element.name = "mrow";
  element.append(base, primes);
}

function bevel(fraction: XmlElement): void {
  fraction.name = "mrow";
  fraction.setAttr("bevelled", undefined).children[0]?.after(m("mo", {}, "/"));
}
