import { isHeading, type Part, type PrintBook, plainText, typeOf } from "../../../book/index.ts";
import { NS, type XmlElement } from "../../../xml/index.ts";
import { boxOf } from "../flow/meanings.ts";
import { type Block, type Inline, type Paragraph, paragraphsOf } from "../flow/model.ts";

function isExhibit(element: XmlElement): boolean {
  return (
    element.name === "figure" ||
    element.name === "table" ||
    element.hasClass("os-figure") ||
    element.hasClass("os-table")
  );
}

function isObjectives(element: XmlElement): boolean {
  return (
    typeOf(element) === "abstract" ||
    /(^| )(learning-(objectives?|outcomes)|chapter-objectives)( |$)/.test(element.attr("class") ?? "")
  );
}

export function isOnSlides(element: XmlElement): boolean {
  return element.closest((outer) => isExhibit(outer) || isObjectives(outer) || isHeading(outer)) !== undefined;
}

/** The figures and tables of a page in their order, each with the wrapper that holds its caption. */
export function exhibitsOf(page: Part): XmlElement[] {
  const found: XmlElement[] = [];
  page.element.walk((element) => {
    if (isExhibit(element)) found.push(element);
    return !isExhibit(element) && element.ns === NS.xhtml;
  });
  return found;
}

/** "Figure 1.2", from the exhibit's own caption. */
export function labelOf(exhibit: XmlElement): string | undefined {
  const caption = exhibit.findAll((element) => element.hasClass("os-caption-container")).at(-1);
  const parts = caption
    ?.elements()
    .filter((part) => ["os-title-label", "os-number"].some((name) => part.hasClass(name)));
  return parts?.map((part) => plainText(part)).join(" ") || undefined;
}

/** For an exhibit without a number: "Example 1.3: Table". */
export function placeOf(exhibit: XmlElement, page: Part, labels: PrintBook["labels"]): string {
  const isTable = exhibit.name === "table" || exhibit.hasClass("os-table");
  const titleOf = (element: XmlElement): XmlElement | undefined =>
    element.name === "section" || boxOf(element) ? element.elements().find(isHeading) : undefined;
  const holder = exhibit.closest((element) => titleOf(element) !== undefined);
  return `${plainText((holder && titleOf(holder)) ?? page.heading)}: ${isTable ? labels.table : labels.figure}`;
}

/** The blocks in which a page says what it teaches. */
export function objectivesOf(page: Part): XmlElement[] {
  const found: XmlElement[] = [];
  page.element.walk((element) => {
    const matches = isObjectives(element);
    if (matches) found.push(element);
    return !matches && element.ns === NS.xhtml && !element.hasClass("os-chapter-outline");
  });
  return found;
}

/** The heading of such a block, which becomes the slide's title. */
export function headingOf(block: XmlElement): XmlElement | undefined {
  return block.find((element) => isHeading(element) || typeOf(element) === "title");
}

/** Takes out of a text what a slide's paragraphs cannot hold, and keeps it for the caller to place. */
export class Sorter {
  readonly pictures: XmlElement[] = [];
  readonly footnotes: Paragraph[] = [];
  #calls = 0;

  /** With `numbered`, each picture leaves its number behind, as "[1]". */
  text(blocks: Block[], numbered = false): Paragraph[] {
    return paragraphsOf(blocks)
      .map((paragraph) => ({
        ...paragraph,
        inlines: paragraph.inlines.flatMap((inline) => this.#inline(inline, numbered)),
      }))
      .filter(({ inlines, list }) => inlines.length > 0 || list);
  }

  #inline(inline: Inline, numbered: boolean): Inline[] {
    if (inline.kind === "anchor") return [];
    if (inline.kind === "picture") {
      this.pictures.push(inline.img);
      return numbered ? [{ kind: "text", text: `[${this.pictures.length}]`, marks: {} }] : [];
    }
    if (inline.kind !== "footnote") return [inline];
    const mark: Inline = { kind: "text", text: String(++this.#calls), marks: { shift: "sup" } };
    const note = this.text(inline.blocks, numbered);
    note[0]?.inlines.unshift(mark, { kind: "text", text: " ", marks: {} });
    this.footnotes.push(...note);
    return [mark];
  }
}

export function textOf(paragraphs: Paragraph[]): string {
  const say = (inline: Inline): string =>
    inline.kind === "text" ? inline.text : inline.kind === "math" ? plainText(inline.math) : " ";
  return paragraphs.map(({ inlines }) => inlines.map(say).join("")).join(" ");
}
