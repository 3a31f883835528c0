import { h, NS, type XmlElement, type XmlNode } from "../xml/index.ts";

const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));

export const PHRASING = words(
  "a abbr b br cite code del dfn em i img ins kbd mark q s samp small span strong sub sup u var",
);
export const BLOCKS = words(
  "aside blockquote dd div dl dt figcaption figure h1 h2 h3 h4 h5 h6 hr li ol p pre section table ul",
);
const HOLD_PHRASING = words("h1 h2 h3 h4 h5 h6 p pre");
const OUTLINE = words("aside h1 h2 h3 h4 h5 h6 section");
const PARENTS = new Map(
  Object.entries({ li: words("ol ul"), dt: words("dl"), dd: words("dl"), figcaption: words("figure") }),
);

/**
 * CNXML lets a paragraph hold a list or a figure, and XHTML does not. This mends one element whose children are sound
 * already. What cannot keep its name becomes a `div` with the class `was-NAME`, so that it looks the same.
 */
export function mendNesting(element: XmlElement): XmlElement {
  const { name } = element;
  for (const child of element.elements()) if (PARENTS.get(child.name)?.has(name) === false) toDiv(child);
  if (name === "ol" || name === "ul") return mendList(element);
  if (name === "dl") mendDefinitions(element);
  else if (name === "figure") mendFigure(element);
  else if (name === "dt" || name === "th")
    for (const inner of element.findAll(({ name }) => OUTLINE.has(name))) toDiv(inner);
  else if (name !== "a" && (PHRASING.has(name) || HOLD_PHRASING.has(name)) && element.children.some(isBlock))
    toDiv(element);
  return element;
}

function isBlock(node: XmlNode): boolean {
  if (node.kind !== "element" || node.ns !== NS.xhtml) return false;
  return node.name === "a" ? node.children.some(isBlock) : !PHRASING.has(node.name);
}

function isContent(node: XmlNode): boolean {
  return node.kind !== "text" || /[^ \t\n]/.test(node.value);
}

function toDiv(element: XmlElement): void {
  if (/^h\d$/.test(element.name)) element.setAttr("role", "heading").setAttr("aria-level", element.name.slice(1));
  element.addClass(`was-${element.name}`).name = "div";
}

/** What stands between the items joins the one before it, so that the numbers stay. */
function mendList(list: XmlElement): XmlElement {
  const before: XmlNode[] = [];
  let item: XmlElement | undefined;
  for (const node of list.takeChildren().filter(isContent)) {
    if (node.kind === "element" && node.name === "li") {
      item = node;
      list.append(node);
    } else if (item) item.append(node);
    else before.push(node);
  }
  return before.length > 0 ? h("div", {}, before, list) : list;
}

function mendDefinitions(list: XmlElement): void {
  const names = list.children.filter(isContent).map((node) => (node.kind === "element" ? `${node.name} ` : "text "));
  const shape = names.join("");
  if (/^(d[td] )*$/.test(shape) && !shape.startsWith("dd") && !shape.endsWith("dt ")) return;
  for (const element of [list, ...list.elements("dt"), ...list.elements("dd")]) toDiv(element);
}

function mendFigure(figure: XmlElement): void {
  const content = figure.children.filter(isContent);
  const captions = figure.elements("figcaption");
  const kept = captions.findLast((caption) => caption === content[0] || caption === content.at(-1));
  for (const caption of captions) if (caption !== kept) toDiv(caption);
}
