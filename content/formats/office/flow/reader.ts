import type { PrintBook } from "../../../book/book.ts";
import {
  alignmentOf,
  type Direction,
  descriptionOf,
  directionOf,
  type GridCell,
  gridOf,
  isFootnote,
  isFootnoteCall,
  isHeading,
  isList,
  isMath,
  listStyleOf,
  ownMarkOf,
  toneOf,
  typeOf,
} from "../../../book/index.ts";
import { PHRASING } from "../../../book/nesting.ts";
import { displaySize } from "../../../book/pictures.ts";
import type { Sheets } from "../../../book/sheets.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { FlowBuilder, type Setting } from "./builder.ts";
import { columnNeeds } from "./columns.ts";
import { boxOf, hangingNumberOf, isBlock, marksOf, roleOf } from "./meanings.ts";
import {
  type Block,
  bandsOf,
  type Cell,
  type Inline,
  type List,
  paragraphsOf,
  type Role,
  type Table,
} from "./model.ts";

/** In points. */
export const LIST_INDENT = 21;
const NUMBER_INDENT = 30;
/** A higher picture gets a paragraph of its own. */
const HIGHEST_IN_LINE = 48;

function plainSetting(role: Role, direction: Direction): Setting {
  return {
    role,
    level: 1,
    indent: 0,
    align: undefined,
    direction,
    marks: direction === "rtl" ? { direction } : {},
    listDepth: 0,
    inBox: false,
  };
}

/** Flattens baked markup into paragraphs and tables. */
export class FlowReader {
  #flow = new FlowBuilder();
  #inFootnote = false;

  constructor(
    private readonly book: PrintBook,
    private readonly sheets: Sheets,
    /** The levels of the page's headings. One that is not among them is that of a unit or chapter. */
    private readonly levels: ReadonlyMap<XmlElement, number> = new Map(),
  ) {}

  read(nodes: readonly XmlNode[], role: Role = "body"): Block[] {
    return this.#apart(new FlowBuilder(), nodes, plainSetting(role, directionOf(nodes[0]?.parent)));
  }

  #apart(flow: FlowBuilder, nodes: readonly XmlNode[], setting: Setting): Block[] {
    const outer = this.#flow;
    this.#flow = flow;
    this.#nodes(nodes, setting);
    this.#flow = outer;
    return flow.finish(setting);
  }

  #nodes(nodes: readonly XmlNode[], setting: Setting): void {
    for (const node of nodes) {
      if (node.kind === "text") this.#flow.text(node.value, setting);
      else if (node.kind === "element") this.#element(node, setting);
    }
  }

  #anchors(...elements: XmlElement[]): void {
    if (!this.#inFootnote) for (const element of elements) this.#flow.anchor(this.sheets.nameOf(element));
  }

  #element(element: XmlElement, outer: Setting): void {
    const { name } = element;
    this.#anchors(element);
    const note = name === "a" && isFootnoteCall(element) && this.sheets.footnote(element);
    const marks = marksOf(element);
    const setting = marks ? { ...outer, marks: { ...outer.marks, ...marks } } : outer;
    if (note) this.#footnote(note, outer);
    else if (isFootnote(element) && this.sheets.isCalled(element)) this.#anchors(...element.findAll(() => true));
    else if (isMath(element)) this.#math(element, setting);
    else if (name === "img") this.#picture(element, setting);
    else if (name === "br") this.#flow.lineBreak();
    else if (name === "table") this.#table(element, setting);
    else if (isList(element)) this.#list(element, setting);
    else if (isBlock(element)) this.#block(element, setting);
    else if (element.attr("dir") && PHRASING.has(name)) this.#turned(element, setting);
    else if (name === "q") this.#quotation(element, setting);
    else {
      if (!PHRASING.has(name) && name !== "td" && name !== "th") this.book.losses.element(element);
      this.#nodes(element.children, setting);
    }
  }

  #block(element: XmlElement, outer: Setting): void {
    const role = roleOf(element);
    const box = boxOf(element);
    const setting = { ...outer, role: role ?? outer.role, inBox: outer.inBox || box !== undefined };
    setting.direction = outer.marks.direction ?? "ltr";
    setting.align = alignmentOf(element) ?? outer.align;
    if (role === "caption" && element.parent?.parent?.name === "figure") setting.align = "center";
    if (element.name === "dd" || /^(quote|sample|annotated)$/.test(role ?? "")) setting.indent += LIST_INDENT;
    if (isHeading(element)) Object.assign(setting, this.#heading(element, outer));
    this.#flow.endParagraph();
    if (element.name === "hr") this.#flow.emptyParagraph({ ...outer, role: "rule" });
    if (role === "caption" && element.name === "figcaption") this.#flow.keepLastWithNext();
    const number = role === "equation" && element.elements().find((child) => child.hasClass("os-equation-number"));
    const hanging = hangingNumberOf(element);
    if (number) this.#numbered(element, number, setting);
    else if (hanging.length > 0) this.#exercise(element, hanging, setting);
    else this.#nodes(element.children, setting);
    this.#flow.endParagraph();
    if (box && !outer.inBox && element.find(isHeading)) this.#flow.emptyParagraph({ ...outer, role: "box-end" });
  }

  #heading(element: XmlElement, { inBox }: Setting): Pick<Setting, "role" | "level" | "tone"> {
    const level = this.levels.get(element);
    if (level === undefined) return { role: typeOf(element) === "document-title" ? "part-title" : "label", level: 1 };
    const owner = element.parent?.name === "header" ? element.parent.parent : element.parent;
    const box = owner?.find(isHeading) === element ? boxOf(owner) : undefined;
    const minor = inBox || /^(problem|solution|commentary)-title$/.test(typeOf(element) ?? "");
    return { role: box ?? (minor ? "minor-heading" : "heading"), level, tone: box && toneOf(owner) };
  }

  #numbered(element: XmlElement, number: XmlElement, outer: Setting): void {
    const setting = { ...outer, indent: 0 };
    const rest = element.children.filter((child) => child !== number);
    this.#flow.block({
      kind: "numbered",
      direction: directionOf(element),
      indent: outer.indent,
      equation: this.#apart(this.#flow.inner(), rest, setting),
      number: this.#apart(new FlowBuilder(), [number], {
        ...setting,
        align: directionOf(element) === "rtl" ? "left" : "right",
      }),
    });
  }

  #exercise(element: XmlElement, number: XmlNode[], outer: Setting): void {
    const letters = number.reduce(
      (count, node) => count + (node.kind === "element" ? node.text().trim().length : 0),
      0,
    );
    const hanging = Math.max(NUMBER_INDENT, Math.min(letters, 14) * 6.5 + 3);
    const setting = { ...outer, indent: outer.indent + hanging };
    const bold = { ...outer, marks: { ...outer.marks, bold: true } };
    const inlines = paragraphsOf(this.#apart(this.#flow.inner(), number, bold)).flatMap(
      (paragraph) => paragraph.inlines,
    );
    this.#flow.lead({ setting, hanging, inlines: [...inlines, { kind: "tab" }] });
    this.#nodes(element.children.slice(number.length), setting);
    this.#flow.endLead();
  }

  #list(element: XmlElement, outer: Setting): void {
    const list = { ...listStyleOf(element), depth: outer.listDepth };
    const marked = [...list.markers.values()].some(Boolean);
    const indent = outer.indent + LIST_INDENT * (!marked && outer.indent > 0 ? 0.5 : 1);
    const setting = { ...outer, direction: directionOf(element), indent, listDepth: outer.listDepth + 1 };
    this.#flow.endParagraph();
    for (const child of element.children) {
      const marker = child.kind === "element" ? list.markers.get(child) : undefined;
      const item = marker !== undefined;
      const own = item && child.kind === "element" && ownMarkOf(child);
      if (own) {
        this.#markedItem(child, own, { ...setting, indent: outer.indent }, list);
        continue;
      }
      if (item) this.#flow.lead({ setting, hanging: marker ? LIST_INDENT : 0, list, marker, inlines: [] });
      this.#nodes([child], item ? setting : outer);
      if (item) this.#flow.endLead();
    }
    this.#flow.endParagraph();
  }

  /** An item's own mark, such as "Step 3.", hangs in front of its first paragraph. */
  #markedItem(item: XmlElement, mark: XmlElement, outer: Setting, list: List): void {
    const hanging = Math.max(LIST_INDENT, Math.min(mark.text().trim().length, 14) * 6 + 5);
    const setting = { ...outer, indent: outer.indent + hanging };
    this.#anchors(item);
    const inlines = paragraphsOf(this.#apart(this.#flow.inner(), [mark], outer)).flatMap((line) => line.inlines);
    this.#flow.lead({ setting, hanging, list, marker: "", inlines: [...inlines, { kind: "tab" }] });
    this.#nodes(
      item.children.filter((node) => node !== mark),
      setting,
    );
    this.#flow.endLead();
  }

  /** Without these marks, the signs at its ends would follow the text round it, and "go();" would read ";go()". */
  #turned(element: XmlElement, setting: Setting): void {
    const mark = directionOf(element) === "rtl" ? "\u200f" : "\u200e";
    this.#flow.text(mark, setting);
    if (element.name === "q") this.#quotation(element, setting);
    else this.#nodes(element.children, setting);
    this.#flow.text(mark, setting);
  }

  #quotation(element: XmlElement, setting: Setting): void {
    const [open = "", close = ""] = this.book.labels.quotationMarks;
    this.#flow.text(open, setting);
    this.#nodes(element.children, setting);
    this.#flow.text(close, setting);
  }

  #math(math: XmlElement, setting: Setting): void {
    const inline: Inline = { kind: "math", math, marks: setting.marks };
    const displayed = math.attr("display") === "block" && /^(body|quote|equation)$/.test(setting.role);
    if (displayed) this.#alone(inline, { ...setting, role: "equation" });
    else this.#flow.add(inline, setting);
  }

  #picture(img: XmlElement, setting: Setting): void {
    const inline: Inline = { kind: "picture", img, marks: setting.marks };
    const { height } = displaySize(img, this.book.pictureOf(img), { width: 450, height: 600 });
    if (height > HIGHEST_IN_LINE) {
      // On the same line, a number would stand at the picture's foot.
      this.#flow.endLead(true);
      if (img.closest((outer) => typeOf(outer) === "problem")) this.#flow.keepWordsWithNext();
      this.#alone(inline, setting);
    } else this.#flow.add(inline, setting);
  }

  #alone(inline: Inline, setting: Setting): void {
    this.#flow.endParagraph();
    this.#flow.add(inline, setting);
    this.#flow.endParagraph();
  }

  #footnote(note: XmlElement, setting: Setting): void {
    const content = note.children.filter((child) => child.kind !== "element" || typeOf(child) !== "footnote-number");
    if (this.#inFootnote) {
      // Word has no footnotes to footnotes, so it stands where it is called.
      this.#flow.text(
        ` [${content.map((node) => (node.kind === "element" ? node.text() : node.value)).join("")}]`,
        setting,
      );
      return;
    }
    this.#inFootnote = true;
    const blocks = this.read(content, "footnote");
    this.#inFootnote = false;
    this.#flow.add({ kind: "footnote", blocks }, setting);
  }

  #table(element: XmlElement, outer: Setting): void {
    this.#nodes(element.elements("caption"), outer);
    const titled =
      element.child("caption") ?? (element.parent?.hasClass("os-table") && element.parent.elements()[0] !== element);
    if (titled) this.#flow.keepLastWithNext();
    const grid = gridOf(element);
    const frame = element.elements().filter((child) => child.name !== "caption" && child.name !== "tr");
    this.#anchors(...frame, ...grid.map((row) => row.element));
    if (grid.length === 0) return;
    const cells = new Map<GridCell, Cell>();
    const rows = grid.map((row): Table["rows"][number] => {
      const head = row.group === "thead";
      for (const cell of row.cells) if (!cells.has(cell)) cells.set(cell, this.#cell(cell, outer));
      return { head, cells: row.cells.map((cell) => cells.get(cell) as Cell) };
    });
    const description = descriptionOf(element);
    const table: Table = {
      kind: "table",
      element,
      direction: directionOf(element),
      indent: outer.indent,
      description,
      needs: columnNeeds(grid),
      rows,
    };
    for (const band of bandsOf(table)) this.#flow.block(band);
  }

  #cell(cell: GridCell, { inBox }: Setting): Cell {
    const role = cell.isHead ? "head-cell" : "cell";
    const setting = { ...plainSetting(role, directionOf(cell.element)), align: cell.align, tail: cell.tail, inBox };
    return { ...cell, blocks: this.#apart(this.#flow.inner(), cell.element ? [cell.element] : [], setting) };
  }
}
