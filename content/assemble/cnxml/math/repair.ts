import { NS, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { isSafeAddress } from "../addresses.ts";
import { properSymbols } from "../characters.ts";
import { isBlank } from "../state.ts";
import { m, row, tokensFor } from "./build.ts";

const names = (list: string): string[] => list.split(" ");

const TOKENS = new Set(names("mi mn mo mtext ms"));
const ARGUMENTS = new Map([
  ...names("mfrac mroot msub msup munder mover").map((name) => [name, 2] as const),
  ...names("msubsup munderover").map((name) => [name, 3] as const),
]);
const LAYOUTS = new Set([
  ...ARGUMENTS.keys(),
  ...names("math mrow msqrt mstyle merror mpadded mphantom mfenced menclose mspace maction semantics"),
  ...names("mmultiscripts mprescripts none mtable mtr mlabeledtr mtd maligngroup malignmark mglyph"),
  ...names("mstack mlongdiv msgroup msrow mscarries mscarry msline"),
]);

/** Gives the presentation of an element that is not presentation MathML, if it knows one. */
type Translate = (element: XmlElement) => XmlElement | undefined;

/** Mends the content of a layout element in place, and drops the white space between its children. */
export function repair(layout: XmlElement, translate: Translate): void {
  if (layout.attributeList.length > 0) disarm(layout);
  // A book has half a million of these elements, so each keeps its list of children.
  const { children, name } = layout;
  let kept = 0;
  for (const child of children) {
    if (child.kind !== "element" && (child.kind !== "text" || isBlank(child))) continue;
    let mended = child.kind === "element" ? repaired(child, translate) : tokensFor(properSymbols(child.value));
    const isRow = mended.name === "mtr" || mended.name === "mlabeledtr";
    if ((name === "mtr" || (name === "mtable" && !isRow)) && mended.name !== "mtd") mended = m("mtd", mended);
    if (name === "mtable" && !isRow) mended = m("mtr", mended);
    mended.parent = layout;
    children[kept++] = mended;
  }
  if (kept < children.length) children.length = kept;
}

function repaired(element: XmlElement, translate: Translate): XmlElement {
  const { name, parent } = element;
  element.parent = undefined;
  if (element.ns !== NS.mathml) return foreign(element);
  if (TOKENS.has(name)) return repairedToken(element, translate);
  if (name.startsWith("annotation") && parent?.name === "semantics") return withoutScripts(element);
  const translated = LAYOUTS.has(name) ? undefined : translate(element);
  if (translated) return repaired(translated, translate);
  const misplaced = name === "math" || (name === "mtd" && !parent?.name.endsWith("tr") && parent?.name !== "mtable");
  if (misplaced || !LAYOUTS.has(name)) element.name = "mrow";
  if (name === "semantics") showAnnotation(element);
  repair(element, translate);
  if (name === "mtr" && parent?.name !== "mtable") return m("mtable", element);
  if (name === "semantics") return withOnePresentation(element);
  const wanted = ARGUMENTS.get(name);
  return wanted === undefined || wanted === element.children.length ? element : withArguments(element, wanted);
}

function repairedToken(token: XmlElement, translate: Translate): XmlElement {
  if (token.attributeList.length > 0) disarm(token);
  let holdsElements = false;
  for (const child of token.children) {
    if (child.kind === "text") child.value = properSymbols(child.value);
    else holdsElements = true;
  }
  if (!holdsElements) return token;
  const parts = token.takeChildren().flatMap((child) => {
    if (child.kind === "element") return [repaired(child, translate)];
    return child.kind === "text" && !isBlank(child) ? [token.clone().setAttr("id", undefined).append(child)] : [];
  });
  return parts.length === 1 ? (parts[0] as XmlElement) : row(parts);
}

/** CNXML inside a formula keeps its text, and its emphasis. */
function foreign(element: XmlElement): XmlElement {
  const text = m("mtext", properSymbols(element.text()));
  if (element.name !== "emphasis") return text;
  return text.setAttr("mathvariant", element.attr("effect")?.startsWith("italic") ? "italic" : "bold");
}

/** Missing arguments are left empty, and those too many follow the element. */
function withArguments(element: XmlElement, wanted: number): XmlElement {
  const given = element.takeChildren();
  element.append(Array.from({ length: wanted }, (_, index) => given[index] ?? row()));
  return given.length > wanted ? row(element, given.slice(wanted)) : element;
}

/** Where there is nothing but annotations, the most telling of them is shown. */
function showAnnotation(semantics: XmlElement): void {
  const isAnnotation = (node: XmlNode): boolean => node.kind === "element" && node.name.startsWith("annotation");
  if (!semantics.children.every((child) => isBlank(child) || isAnnotation(child))) return;
  const markup = semantics.elements("annotation-xml").filter((each) => each.elements()[0]?.ns === NS.mathml);
  const best = markup.find((each) => /presentation/i.test(each.attr("encoding") ?? "")) ?? markup[0];
  semantics.prepend(best ? row(best.clone().takeChildren()) : m("mtext", semantics.child("annotation")?.text().trim()));
}

/** Browsers show only the first child of `semantics`. */
function withOnePresentation(semantics: XmlElement): XmlElement {
  const shown = semantics.elements().filter((child) => !child.name.startsWith("annotation"));
  return shown.length === 1 && shown[0] === semantics.children[0] ? semantics : semantics.prepend(row(shown));
}

/** An annotation is not shown, but a browser would still run a script inside it. */
export function withoutScripts(annotation: XmlElement): XmlElement {
  disarm(annotation);
  const isMath = (element: XmlElement): boolean => element.ns === NS.mathml && element.name !== "script";
  for (const child of annotation.elements()) isMath(child) ? withoutScripts(child) : child.remove();
  return annotation;
}

function disarm(element: XmlElement): void {
  const list = element.attributeList;
  for (let i = list.length - 2; i >= 0; i -= 2) {
    const name = list[i] as string;
    if (/^on/i.test(name) || (/href$/i.test(name) && !isSafeAddress(list[i + 1] as string))) list.splice(i, 2);
  }
}
