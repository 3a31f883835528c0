import { isLandscape, type PrintBook } from "../../../book/index.ts";
import { printSize } from "../../../book/print-size.ts";
import type { Sheet, Sheets } from "../../../book/sheets.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { DIGIT_WIDTH } from "../flow/columns.ts";
import type { Block, Inline, Marks, Paragraph } from "../flow/model.ts";
import { officeMath } from "../ooxml/math.ts";
import type { OfficePackage, Relationships } from "../ooxml/package.ts";
import type { DocumentDesign } from "./design.ts";
import { Numbering } from "./numbering.ts";
import { pictureRun } from "./pictures.ts";
import { mathRunProperties, textRun } from "./runs.ts";
import { styleOf, TABLE_TEXT_SIZE, toneXml, twips } from "./styles.ts";
import { type Frame, numberedXml, tableXml } from "./tables.ts";

export const DOCUMENT = "word/document.xml";
const FOOTNOTES = "word/footnotes.xml";

/** Leaves room for a caption on the same page. */
const HIGHEST_PICTURE = 460;
/** Word wants a paragraph after a table, and joins two tables that have none between them. */
const AFTER_TABLE = '<w:p><w:pPr><w:pStyle w:val="TableEnd"/></w:pPr></w:p>';
const NOTE_MARK = '<w:rPr><w:rStyle w:val="FootnoteReference"/></w:rPr>';

/** Writes the blocks of one document, and gathers its lists and footnotes. */
export class BodyWriter {
  readonly numbering: Numbering;
  readonly footnotes: string[] = [];
  #relationships: Relationships;
  #lastId = 0;

  constructor(
    private readonly book: PrintBook,
    private readonly sheets: Sheets,
    private readonly sheet: Sheet,
    private readonly file: OfficePackage,
    private readonly design: DocumentDesign,
  ) {
    this.numbering = new Numbering(design.numbering);
    this.#relationships = file.from(DOCUMENT);
  }

  /** The document's sections: a table that lies on its side has one of its own, with its title and its caption. */
  sections(blocks: Block[]): { xml: string; onItsSide: boolean }[] {
    const isTurned = (block: Block | undefined): boolean => block?.kind === "table" && isLandscape(block.element);
    const runs: { blocks: Block[]; onItsSide: boolean }[] = [];
    for (const [at, block] of blocks.entries()) {
      const role = block.kind === "paragraph" && block.role;
      const onItsSide =
        isTurned(block) ||
        (role === "caption" && isTurned(blocks[at - 1])) ||
        (role === "label" && isTurned(blocks[at + 1]));
      if (runs.at(-1)?.onItsSide !== onItsSide) runs.push({ blocks: [], onItsSide });
      runs.at(-1)?.blocks.push(block);
    }
    return (runs.length > 0 ? runs : [{ blocks, onItsSide: false }]).map(({ blocks: own, onItsSide }) => {
      const { textWidth: width } = onItsSide ? this.design.landscape : this.design;
      return { xml: this.blocks(own, { width, onItsSide }), onItsSide };
    });
  }

  readonly blocks = (blocks: Block[], frame: Frame = { width: this.design.textWidth }): string => {
    const written = blocks.map((block, index) => {
      if (block.kind === "paragraph") return this.#paragraph(block, frame);
      if (block.kind === "table" && block.element && isLandscape(block.element) && !frame.onItsSide)
        this.book.losses.other(block.element, 'a table on its side (orient="land") inside another table or a footnote');
      const next = blocks[index + 1];
      const following = next?.kind === "paragraph" ? next.role : undefined;
      if (block.kind === "numbered") return numberedXml(block, frame, this.blocks) + (following ? "" : AFTER_TABLE);
      return (
        tableXml(block, frame, following === "caption", this.blocks) + (following === "caption" ? "" : AFTER_TABLE)
      );
    });
    return written.join("");
  };

  #paragraph(paragraph: Paragraph, frame: Frame): string {
    const { list, indent, hanging, inlines } = paragraph;
    const tail = (paragraph.tail ?? 0) * DIGIT_WIDTH * (frame.textSize ?? TABLE_TEXT_SIZE);
    const rtl = paragraph.direction === "rtl";
    // In a paragraph that runs from right to left, Word takes "left" for the right.
    const swapped = { left: "right", right: "left", center: "center", start: "left" };
    const align = paragraph.align && (rtl || paragraph.align === "start" ? swapped[paragraph.align] : paragraph.align);
    const properties = [
      `<w:pStyle w:val="${styleOf(paragraph)}"/>`,
      (paragraph.keepWithNext || frame.keepWithNext) && "<w:keepNext/>",
      list && this.numbering.of(list, paragraph.marker ?? ""),
      paragraph.tone && !this.design.hasTemplate && toneXml(paragraph.tone),
      rtl && "<w:bidi/>",
      (indent > 0 || tail > 0) &&
        `<w:ind w:left="${twips(indent)}"${tail ? ` w:right="${twips(tail)}"` : ""} w:hanging="${twips(hanging)}"/>`,
      align && (align !== "left" || /^(figure|equation)$/.test(paragraph.role)) && `<w:jc w:val="${align}"/>`,
    ];
    const inner = { ...frame, width: frame.width - indent };
    let content = this.#inlines(inlines, inner);
    const shown = inlines.filter(({ kind }) => kind !== "anchor");
    // Word displays an equation that has a paragraph to itself, and centres it unless told where it goes.
    if (shown.length === 1 && shown[0]?.kind === "math") {
      const side = align ?? (paragraph.role === "equation" ? "center" : "left");
      content = content.replace(
        /<m:oMath>.*<\/m:oMath>/s,
        `<m:oMathPara><m:oMathParaPr><m:jc m:val="${side}"/></m:oMathParaPr>$&</m:oMathPara>`,
      );
    }
    return `<w:p><w:pPr>${properties.filter(Boolean).join("")}</w:pPr>${content}</w:p>`;
  }

  /** Neighbours that lead to one place make one link. */
  #inlines(inlines: Inline[], frame: Frame): string {
    let xml = "";
    let open: string | undefined;
    for (const inline of inlines) {
      const link = inline.kind === "text" || inline.kind === "picture" ? this.#link(inline.marks) : undefined;
      if (link !== open) xml += (open ? "</w:hyperlink>" : "") + (link ?? "");
      open = link;
      xml += this.#inline(inline, frame);
    }
    return open ? `${xml}</w:hyperlink>` : xml;
  }

  #link({ href }: Marks): string | undefined {
    if (!href) return undefined;
    if (!href.startsWith("#")) return `<w:hyperlink r:id="${this.#relationships.link(href)}">`;
    const target = this.sheets.target(href);
    if (!target) return undefined;
    const file =
      target.sheet === this.sheet
        ? ""
        : ` r:id="${this.#relationships.link(`${encodeURIComponent(target.sheet.name)}.docx`)}"`;
    return `<w:hyperlink${file} w:anchor="${target.name}">`;
  }

  #inline(inline: Inline, frame: Frame): string {
    switch (inline.kind) {
      case "text":
        return textRun(inline.text, inline.marks, frame.textSize);
      case "break":
        return "<w:r><w:br/></w:r>";
      case "tab":
        return "<w:r><w:tab/></w:r>";
      case "math":
        return officeMath(inline.math, mathRunProperties(frame.textSize));
      case "picture":
        return this.#picture(inline.img, frame);
      case "footnote":
        return this.#footnote(inline.blocks);
      case "anchor":
        return `<w:bookmarkStart w:id="${++this.#lastId}" w:name="${inline.name}"/><w:bookmarkEnd w:id="${this.#lastId}"/>`;
    }
  }

  #picture(img: XmlElement, frame: Frame): string {
    const picture = this.book.pictureOf(img);
    const { width, height } = printSize(img, picture, { width: Math.max(frame.width, 20), height: HIGHEST_PICTURE });
    const blip = this.file.blip(picture, this.#relationships);
    return pictureRun(picture, { id: ++this.#lastId, alt: img.attr("alt") ?? "", blip, width, height });
  }

  #footnote(blocks: Block[]): string {
    this.#relationships = this.file.from(FOOTNOTES);
    const written = this.blocks(blocks);
    this.#relationships = this.file.from(DOCUMENT);
    const mark = `<w:r>${NOTE_MARK}<w:footnoteRef/></w:r>${textRun(" ", {})}`;
    const content = written.startsWith("<w:p>")
      ? written.replace("</w:pPr>", `$&${mark}`)
      : `<w:p><w:pPr><w:pStyle w:val="FootnoteText"/></w:pPr>${mark}</w:p>${written}`;
    const id = this.footnotes.length + 1;
    this.footnotes.push(`<w:footnote w:id="${id}">${content}</w:footnote>`);
    return `<w:r>${NOTE_MARK}<w:footnoteReference w:id="${id}"/></w:r>`;
  }
}
