import { markPosition, type XmlElement } from "../../../xml/index.ts";
import { Lists } from "../lists.ts";
import { addAnchors, anchorsOf, cnxml, inPlaceOf, isEmpty, isSpace, tidy } from "../manuscript.ts";
import { type Cell, MAX_COLUMNS, tableOf } from "../tables.ts";
import type { Context } from "./context.ts";
import { attribute, isOn, setting } from "./package.ts";
import { chosen, type Extras, Runs } from "./runs.ts";
import { isMonospaced } from "./styles.ts";

/** The children of one of these count as its parent's. */
function contentOf(parent: XmlElement | undefined): XmlElement[] {
  return (parent?.elements() ?? []).flatMap((child) => {
    if (child.name === "AlternateContent") return contentOf(chosen(child));
    return /^(?:sdt|sdtContent|customXml|ins|moveTo)$/.test(child.name) ? contentOf(child) : child;
  });
}

/** Reads a run of paragraphs and tables: a document's body, a cell, a footnote or a text box. */
export class Blocks {
  readonly #blocks: XmlElement[] = [];
  readonly #lists = new Lists(this.#blocks);
  readonly #runs: Runs;
  /** Bookmarks that wait for a paragraph with text. */
  #anchors: string[] = [];
  /** The start of a paragraph whose end was deleted with tracked changes. */
  #begun: XmlElement | undefined;

  constructor(
    private readonly context: Context,
    private readonly enter: (paragraph: XmlElement) => void,
  ) {
    this.#runs = new Runs(context);
  }

  read(parent: XmlElement): XmlElement[] {
    for (const element of contentOf(parent)) {
      if (element.name === "p") this.#paragraph(element);
      else if (element.name === "tbl") this.#lists.after(this.#table(element));
      else if (element.name === "bookmarkStart") this.#anchors.push(attribute(element, "name") ?? "");
      else if (element.name === "oMathPara" || element.name === "oMath")
        this.#paragraph(cnxml("p", {}, element.clone()));
      else if (element.name === "altChunk")
        this.context.lose(
          "A file that was inserted whole is left out.",
          "Save the document in Word, and import it again.",
        );
    }
    if (this.#begun && !isEmpty(this.#begun)) this.#lists.after([tidy(this.#begun)]);
    return this.#blocks;
  }

  #paragraph(source: XmlElement): void {
    const { styles } = this.context;
    this.enter(source);
    const own = source.child("pPr");
    const style = setting(own, "pStyle");
    const [chain, names] = [styles.chain(style), styles.names(style)];
    const properties = [own, ...chain.map((one) => one.child("pPr"))].filter((one) => one !== undefined);
    const extras: Extras = { anchors: this.#anchors, boxes: [], size: 0 };
    const para = (this.#begun ?? markPosition(cnxml("para"), this.context.here())).append(
      this.#runs.read(source, extras),
    );
    this.#begun = own
      ?.child("rPr")
      ?.elements()
      .some(({ name }) => name === "del" || name === "moveFrom")
      ? para
      : undefined;
    const isStyle = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
    const isCode =
      isStyle(/code|preformatted|verbatim/) ||
      (chain.length > 1 && isMonospaced(chain[0]?.child("rPr"))) ||
      isAllCode(para);
    const mark = this.#begun ? undefined : styles.markOf(properties);
    const last = this.#lists.last;
    if (this.#begun || isStyle(/^(?:toc|contents)heading$/)) return;
    if (isCode && !mark && !para.find(({ name }) => /^(?:media|math|footnote)$/.test(name))) {
      const text = codeOf(para);
      if (last?.name === "code") last.append(`\n${text}`);
      else if (text.trim()) this.#lists.after([inPlaceOf(cnxml("code", { display: "block" }, text), para)]);
    } else if (!isEmpty(para)) {
      addAnchors(tidy(para), extras.anchors);
      this.#anchors = [];
      const level = headingLevel(names, properties);
      const indent =
        Number(
          properties
            .map((one) => attribute(one.child("ind"), "left") ?? attribute(one.child("ind"), "start"))
            .find(Boolean),
        ) || 0;
      if (level !== undefined && para.text().trim())
        this.#lists.after([para.rename("heading").setAttr("level", String(level))]);
      else if (mark && !mark.isBlank) this.#lists.item(para, { ...mark, indent });
      else if (mark || (isStyle(/^list(?:continue|paragraph)/) && indent > 0))
        this.#lists.within(para, mark?.level, indent);
      else if (isStyle(/quot|^blocktext$/)) this.#quote(para, last);
      else {
        const isCaption = isStyle(/caption$/);
        // A style that is bold counts for a typed heading, as bold letters do.
        const isBold = chain.some((one) => isOn(one.child("rPr"), "b"));
        this.#lists.after([
          para
            .setAttr("role", isCaption ? "caption" : names[0] === "author" ? "author" : isBold ? "bold" : undefined)
            .setAttr("size", String(extras.size)),
        ]);
      }
    }
    if (extras.boxes.length > 0) this.#lists.after(boxed(extras.boxes));
  }

  #quote(para: XmlElement, last: XmlElement | undefined): void {
    if (last?.name === "quote") last.append(para);
    else this.#lists.after([cnxml("quote", {}, para)]);
  }

  #table(source: XmlElement): XmlElement[] {
    const lines = contentOf(source).filter((row) => row.name === "tr" && !row.child("trPr")?.child("del"));
    const above = new Map<number, Cell>();
    const rows = lines.map((row) => {
      let column = Math.min(Number(setting(row.child("trPr"), "gridBefore")) || 0, MAX_COLUMNS);
      const cells: Cell[] = [];
      for (const element of contentOf(row).filter(({ name }) => name === "tc")) {
        const properties = element.child("tcPr");
        const columns = Math.min(Math.max(Math.trunc(Number(setting(properties, "gridSpan"))) || 1, 1), MAX_COLUMNS);
        const goesOn = (name: string): boolean =>
          Boolean(properties?.child(name)) && setting(properties, name) !== "restart";
        const blocks = this.context.blocks(element);
        const [upper, left] = [goesOn("vMerge") && above.get(column), goesOn("hMerge") && cells.at(-1)];
        if (upper) upper.rows++;
        else if (left) left.columns += columns;
        else {
          const align = /^(?:center|right)$/.exec(setting(element.child("p")?.child("pPr"), "jc") ?? "")?.[0];
          const cell = { blocks: [], column, columns, rows: 1, align };
          for (let index = 1; index < columns; index++) above.delete(column + index);
          above.set(column, cell);
          cells.push(cell);
        }
        (upper || cells.at(-1))?.blocks.push(...blocks);
        column += columns;
      }
      return cells;
    });
    const [only, second] = rows.flat();
    // A table of one cell is a box round its text.
    if (only && !second) return boxed(only.blocks);
    const [formula, number, more] = rows.length === 1 ? rows.flat().flatMap(({ blocks }) => blocks) : [];
    // Word has no numbered equations, so people set the number in a cell beside the formula.
    if (
      formula?.children.length === 1 &&
      formula.child("math") &&
      number &&
      !more &&
      /^\([\w.-]*\d\)$/.test(number.text())
    ) {
      return [addAnchors(formula.append(` ${number.text()}`), [...anchorsOf(number), ...this.#anchors.splice(0)])];
    }
    const marked = lines.findIndex((row) => !isOn(row.child("trPr"), "tblHeader"));
    const isBold = (block: XmlElement): boolean =>
      block.attr("role") === "bold" ||
      block.children.every((node) => isSpace(node) || (node.kind === "element" && node.attr("effect") === "bold"));
    const first = rows[0]?.flatMap(({ blocks }) => blocks) ?? [];
    const head = marked || Number(first.length > 0 && first.every(isBold));
    const properties = source.child("tblPr");
    const table = tableOf(rows, head, setting(properties, "tblDescription") ?? setting(properties, "tblCaption"));
    return table ? [markPosition(addAnchors(table, this.#anchors.splice(0)), this.context.here())] : [];
  }
}

/** A box that holds only a picture or a caption is no more than a way to place them. */
function boxed(blocks: XmlElement[]): XmlElement[] {
  const isPlacing = blocks.every(
    (block) => block.attr("role") === "caption" || (block.name === "para" && !block.text().trim()),
  );
  const [first] = blocks;
  if (isPlacing || !first) return blocks;
  const title = first.name === "heading" && blocks.length > 1 && cnxml("title", {}, first.takeChildren());
  return [addAnchors(cnxml("note", {}, title, blocks.slice(title ? 1 : 0)), title ? anchorsOf(first) : [])];
}

function headingLevel(names: string[], properties: XmlElement[]): number | undefined {
  if (names[0] === "title") return 0;
  if (names.includes("subtitle") || names.includes("title")) return undefined;
  const named = /^heading(\d)$/.exec(names[0] ?? "")?.[1];
  const outline = Number(properties.map((one) => setting(one, "outlineLvl")).find(Boolean) ?? 9);
  return named ? Number(named) : outline < 9 ? outline + 1 : undefined;
}

function isAllCode(para: XmlElement): boolean {
  const parts = para.children.filter((node) => !isSpace(node));
  return parts.length > 0 && parts.every((node) => node.kind === "element" && node.name === "code");
}

function codeOf(element: XmlElement): string {
  return element.children
    .map((node) => (node.kind !== "element" ? node.value : node.name === "newline" ? "\n" : codeOf(node)))
    .join("");
}
