import {
  alignmentOf,
  cellsStartingIn,
  descriptionOf,
  displaySize,
  gridOf,
  isFootnote,
  isFootnoteCall,
  isHeading,
  isMath,
  markList,
  type PrintBook,
  tableLook,
  typeOf,
} from "../../book/index.ts";
import { isList } from "../../book/lists.ts";
import { BLOCKS, mendNesting, PHRASING } from "../../book/nesting.ts";
import { headingLevels, type Sheet, type Sheets } from "../../book/sheets.ts";
import { type Content, h, NS, type XmlElement } from "../../xml/index.ts";
import { epubMath } from "./math.ts";
import { matterOf, pageRole } from "./roles.ts";

/** The rest served the recipes or the web reader, and much of it is not valid in an EPUB. */
const KEPT_ATTRIBUTES = ["class", "data-type", "data-effect", "data-media", "data-orient", "title", "dir"];
const LANGUAGE_TAG = /^[a-z]{2,8}(-[a-z\d]{1,8})*$/i;
const SCREEN = { width: 620, height: 4000 };

/** Writes a page again as valid XHTML, from known elements and attributes only. */
export class PageWriter {
  readonly #footnotes: XmlElement[] = [];
  /** The id of the first call of each footnote. */
  readonly #calls = new Map<XmlElement, string>();
  readonly #levels: Map<XmlElement, number>;
  #inLink = false;

  constructor(
    private readonly book: PrintBook,
    private readonly sheets: Sheets,
    private readonly sheet: Sheet,
  ) {
    const above = sheet.opens.length;
    this.#levels = new Map([...headingLevels(sheet.page)].map(([heading, level]) => [heading, level + above]));
    for (const [index, part] of sheet.opens.entries()) this.#levels.set(part.heading, index + 1);
  }

  body(): XmlElement {
    const { opens, page, content } = this.sheet;
    const shown = content.map((element) => this.#element(element));
    for (const [index, element] of content.entries()) {
      if (opens.some((part) => part.heading === element)) shown[index]?.addClass("part-title");
    }
    const notes: XmlElement[] = [];
    // A footnote may add another to the list while it is written.
    for (const note of this.#footnotes) notes.push(this.#footnote(note));
    const footer =
      notes.length > 0 &&
      h("section", { class: "footnotes", "epub:type": "footnotes", "aria-label": this.book.labels.footnotes }, notes);
    return h("body", { "epub:type": matterOf(page) }, shown, footer);
  }

  #children(source: XmlElement): Content[] {
    return source.children.map((child) =>
      child.kind === "element" ? this.#element(child) : child.kind === "text" && child.value,
    );
  }

  #element(source: XmlElement): XmlElement | undefined {
    if (isMath(source)) return epubMath(source).setAttr("id", this.sheets.nameOf(source));
    if (isFootnote(source)) return void this.#footnotes.push(source);
    if (source.name === "a") return this.#link(source);
    if (source.name === "img") return this.#picture(source);
    if (source.name === "table") return this.#table(source);
    if (isList(source)) markList(source);
    const element = this.#copy(source, this.#nameFor(source));
    if (element.name === "br" || element.name === "hr") return element;
    if (source === this.sheet.page.element)
      for (const [name, value] of pageRole(this.sheet.page)) element.setAttr(name, value);
    if (source.name === "ol") element.setAttr("type", source.attr("type")).setAttr("start", source.attr("start"));
    if (source.attr("role") === "img")
      element.setAttr("role", "img").setAttr("aria-label", source.attr("aria-label") ?? source.attr("title"));
    return mendNesting(element.append(this.#children(source)));
  }

  #nameFor(source: XmlElement): string {
    if (source === this.sheet.page.element) return "section";
    if (isHeading(source)) return `h${Math.min(this.#levels.get(source) ?? 1, 6)}`;
    if (source.ns === NS.xhtml && (PHRASING.has(source.name) || BLOCKS.has(source.name))) return source.name;
    if (source.name === "header" || source.name === "caption") return "div";
    this.book.losses.element(source);
    return "span";
  }

  #copy(source: XmlElement, name: string): XmlElement {
    const element = h(name, { id: this.sheets.nameOf(source) });
    if (source.attributeList.length === 0) return element;
    for (const key of KEPT_ATTRIBUTES) element.setAttr(key, source.attr(key) || undefined);
    const language = source.attr("xml:lang") ?? source.attr("lang") ?? "";
    if (!/^(ltr|rtl)$/.test(element.attr("dir") ?? "")) element.setAttr("dir", undefined);
    if (LANGUAGE_TAG.test(language)) element.setAttr("lang", language).setAttr("xml:lang", language);
    const align = alignmentOf(source);
    return align ? element.addClass(align) : element;
  }

  #link(source: XmlElement): XmlElement {
    const nested = this.#inLink;
    const href = nested ? undefined : this.#address(source.attr("href"));
    const link = this.#copy(source, href ? "a" : "span").setAttr("href", href);
    const note = href && isFootnoteCall(source) && this.sheets.footnote(source);
    if (note) this.#markCall(link, note);
    this.#inLink ||= href !== undefined;
    link.append(this.#children(source));
    this.#inLink = nested;
    return mendNesting(link);
  }

  #markCall(link: XmlElement, note: XmlElement): void {
    link.setAttr("role", "doc-noteref").setAttr("epub:type", "noteref").addClass("noteref");
    if (this.#calls.has(note)) return;
    // The names of targets hold no hyphen, so this one is free.
    const id = link.attr("id") ?? `call-${this.#calls.size + 1}`;
    this.#calls.set(note, id);
    link.setAttr("id", id);
  }

  #address(href: string | undefined): string | undefined {
    if (!href?.startsWith("#")) return href;
    const target = this.sheets.target(href);
    return (
      target && `${target.sheet === this.sheet ? "" : `${encodeURIComponent(target.sheet.name)}.xhtml`}#${target.name}`
    );
  }

  #picture(source: XmlElement): XmlElement {
    const picture = this.book.pictureOf(source);
    const { width, height } = displaySize(source, picture, SCREEN);
    const pixels = (points: number): string => String(Math.max(1, Math.round(points / 0.75)));
    return this.#copy(source, "img")
      .setAttr("src", `../pictures/${picture.name}.${picture.extension}`)
      .setAttr("alt", source.attr("alt") ?? "")
      .setAttr("width", pixels(width))
      .setAttr("height", picture.height > 0 ? pixels(height) : undefined);
  }

  #table(source: XmlElement): XmlElement {
    const table = this.#copy(source, "table").setAttr("aria-label", descriptionOf(source));
    const caption = source.child("caption");
    if (caption) table.append(mendNesting(this.#copy(caption, "caption").append(this.#children(caption))));
    const grid = gridOf(source);
    const look = tableLook(source, grid);
    table.addClass(...look.classes).append(look.columns);
    for (const [index, line] of grid.entries()) {
      const { element, group } = line;
      const row = this.#copy(element, "tr");
      for (const cell of cellsStartingIn(line, index)) {
        const name = cell.isHead ? "th" : "td";
        const made = cell.element ? this.#copy(cell.element, name).append(this.#children(cell.element)) : h("td");
        if (made.name === "th")
          made.setAttr(
            "scope",
            group === "thead" || element.hasClass("header-row") || cell.element?.attr("scope") === "col"
              ? "col"
              : "row",
          );
        if (cell.columnSpan > 1) made.setAttr("colspan", String(cell.columnSpan));
        if (cell.rowSpan > 1) made.setAttr("rowspan", String(cell.rowSpan));
        look.dress(cell, made);
        row.append(mendNesting(made.addClass(...look.classesOf(cell))));
      }
      (table.child(group) ?? (table.append(h(group)).child(group) as XmlElement)).append(row);
    }
    const groups = source
      .elements()
      .filter((child) => !["caption", "tr"].includes(child.name) && this.sheets.nameOf(child));
    return h(
      "div",
      { class: "table-scroll" },
      groups.map((group) => h("span", { id: this.sheets.nameOf(group) })),
      table,
    );
  }

  #footnote(source: XmlElement): XmlElement {
    const note = this.#copy(source, "aside").setAttr("role", "doc-footnote").setAttr("epub:type", "footnote");
    note.append(this.#children(source));
    const call = this.#calls.get(source);
    const number = note.elements().find((child) => typeOf(child) === "footnote-number");
    const back = { href: `#${call}`, role: "doc-backlink", title: this.book.labels.backToText };
    if (call && number) number.replaceChildren(h("a", back, number.text()));
    return mendNesting(note);
  }
}
