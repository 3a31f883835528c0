import {
  gridOf,
  isFootnote,
  isFootnoteCall,
  isHidden,
  isList,
  isMath,
  type Losses,
  markList,
  tableLook,
  typeOf,
} from "../../book/index.ts";
import { linkInPlaceOf } from "../../book/media.ts";
import { BLOCKS, mendNesting, PHRASING } from "../../book/nesting.ts";
import { h, NS, type XmlElement, type XmlText } from "../../xml/index.ts";
import type { Addresses } from "./addresses.ts";
import { toMathmlCore } from "./math/index.ts";
import type { Words } from "./words.ts";

const ADDRESSES = new Set(["href", "src", "data", "poster", "longdesc"]);
/** Event handlers, attributes of other namespaces, and what only the pipeline or another reader needs. */
const UNWANTED =
  /^(?:on|item|\{|\w+:|group-by$|srcdoc$|data-(?:page-|book-|alt$|rex-|summary$|longdesc$|injected-|screenreader-|tags$))/;

const OTHER_HTML =
  /^(header|caption|col(group)?|t([rdh]|head|body|foot)|iframe|video|audio|source|track|object|param|embed)$/;

export interface ProseContext {
  addresses: Addresses;
  words: Words;
  losses: Losses;
  /** Whether a picture can be shown. It tells the author if not. */
  canShow(img: XmlElement): boolean;
  /** What the author said of the medium that is being prepared. */
  description?: string;
}

/** Makes a page of the web archive fit to be read as HTML from the site's `pages/`. */
export function prepareProse(element: XmlElement, outer: ProseContext): XmlElement {
  const description = element.attr("data-alt");
  const context = description ? { ...outer, description } : outer;
  // They keep their parent while they are prepared, by which their direction and their place are found.
  for (const child of element.children.splice(0)) {
    const prepared = child.kind === "element" ? prepareChild(child, context) : child.kind === "text" && child;
    if (!prepared) continue;
    if (prepared.kind === "text") keepPunctuation(element, prepared);
    // As `append` would, without its search for an old parent.
    prepared.parent = element;
    element.children.push(prepared);
  }
  adaptElement(element, context);
  adaptAttributes(element, context);
  element.parent = undefined;
  return mendNesting(element);
}

function prepareChild(node: XmlElement, context: ProseContext): XmlElement | undefined {
  if (isMath(node)) return toMathmlCore(node);
  if (isHidden(node) || node.attr("data-media") === "print")
    return node.attr("id") ? h("span", { id: node.attr("id") }) : undefined;
  if (node.ns !== NS.xhtml) return node;
  if (!PHRASING.has(node.name) && !BLOCKS.has(node.name) && !OTHER_HTML.test(node.name)) context.losses.element(node);
  if (node.name === "img" && !context.canShow(node)) {
    const link = linkInPlaceOf(
      node,
      node.attr("src"),
      context.words.picture,
      node.attr("alt")?.trim() || context.description,
    );
    return prepareProse(link, context);
  }
  if (node.name === "table") dressTable(node);
  if (isList(node)) markList(node);
  if (node.name === "img") node.setAttr("alt", (node.attr("alt") ?? context.description ?? "").trim());
  if (node.name === "iframe" && !node.attr("title")) {
    node.setAttr("title", context.description || context.words.embedded);
  }
  const prepared = prepareProse(node, context);
  return node.name === "table" ? h("div", { class: "table-frame" }, prepared) : prepared;
}

function dressTable(table: XmlElement): void {
  const grid = gridOf(table);
  const { classes, columns, classesOf, dress } = tableLook(table, grid);
  for (const cell of new Set(grid.flatMap(({ cells }) => cells))) {
    if (cell.element) dress(cell, cell.element.addClass(...classesOf(cell)));
  }
  table
    .addClass(...classes)
    .setAttr("data-frame", undefined)
    .child("colgroup")
    ?.replaceWith(columns);
}

/** A browser may break a line after a formula, and so start the next one with its full stop. */
function keepPunctuation(parent: XmlElement, next: XmlText): void {
  const last = parent.children.at(-1);
  if (last?.kind !== "element") return;
  const inline = isMath(last) ? last.attr("display") !== "block" : last.hasClass("os-math-in-para");
  const marks = inline && /^[.,;:!?)\]’”]+/.exec(next.value)?.[0];
  if (!marks) return;
  next.value = next.value.slice(marks.length);
  if (isMath(last)) parent.append(h("span", { class: "os-math-in-para" }, last, marks));
  else last.append(marks);
}

function adaptElement(element: XmlElement, { words }: ProseContext): void {
  const { name } = element;
  if (name === "img" || name === "iframe") element.setAttr("loading", "lazy");
  else if (name === "a") adaptLink(element, words);
  else if (name === "table" && element.attr("data-summary")?.trim() && !element.attr("role")) {
    element.setAttr("aria-description", element.attr("data-summary"));
  }
  if (name === "aside" && isFootnote(element)) element.setAttr("role", "doc-footnote");
  const reference = element.attr("cmlnle:reference");
  if (reference && typeOf(element) === "term") element.setAttr("data-reference", reference);
  const language = element.attr("xml:lang");
  if (language) element.setAttr("lang", language);
}

function adaptLink(link: XmlElement, words: Words): void {
  // HTML ends a link where another begins.
  for (const inner of link.findAll((element) => element.name === "a")) {
    inner.setAttr("href", undefined).setAttr("role", undefined).name = "span";
  }
  if (isFootnoteCall(link)) link.setAttr("role", "doc-noteref");
  // A link's own words are a better name than "Go to" and the same words.
  const named = link.text().trim() || link.find((element) => !!element.attr("alt")?.trim());
  if (named) link.setAttr("aria-label", undefined);
  else if (link.attr("href")) {
    link.setAttr("aria-label", link.find(({ name }) => name === "img") ? words.picture : link.attr("href"));
  }
}

function adaptAttributes(element: XmlElement, { addresses }: ProseContext): void {
  const list = element.attributeList;
  if (list.length === 0) return;
  const kept: string[] = [];
  for (let i = 0; i < list.length; i += 2) {
    const [name, value] = [list[i] as string, list[i + 1] as string];
    if (UNWANTED.test(name) || (name === "data-type" && value === "")) continue;
    if (!ADDRESSES.has(name)) kept.push(name, value);
    else if (!/^javascript:/i.test(value.replace(/\s/g, ""))) kept.push(name, addresses.translate(value, element));
  }
  element.attributeList = kept;
}
