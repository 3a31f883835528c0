import { dateOf, type PrintBook } from "../../../book/index.ts";
import type { Sheets } from "../../../book/sheets.ts";
import type { Paragraph } from "../flow/model.ts";
import { emu, OFFICE_PICTURES, OfficePackage, officeLanguage } from "../ooxml/package.ts";
import type { Place, SlideDesign } from "./design.ts";
import { deal, sizesFrom, sizeToFit, textHeight } from "./fitting.ts";
import { type Box, type Layout, NAMESPACES, PARAGRAPH_GAP, PRESENTATION, tableStylesXml } from "./layouts.ts";
import { addNotes } from "./notes.ts";
import { Slide, type SlideContext } from "./slide.ts";
import { plainParagraph } from "./text.ts";

/** Text goes on to more slides before it gets smaller than this, in points. */
const READABLE = 20;

/** A presentation in the making. */
export class Deck {
  /** What the footers of the next slides say beside the book's title. */
  section = "";
  readonly #file = new OfficePackage(PRESENTATION);
  readonly #slides: { slide: Slide; footer: string | undefined }[] = [];
  readonly #context: SlideContext;

  constructor(
    readonly book: PrintBook,
    sheets: Sheets,
    readonly design: SlideDesign,
    private readonly title: string,
  ) {
    const addressOf = (href: string): string | undefined => {
      if (!href.startsWith("#")) return href;
      const page = sheets.target(href)?.sheet.page;
      return page && book.addressOf(page);
    };
    this.#context = {
      file: this.#file,
      language: officeLanguage(book.language) ?? "en-US",
      direction: book.direction,
      addressOf,
    };
  }

  opening(heading: Paragraph[]): void {
    const { title, authors, license, labels, version, cover, imprint, brand, logo } = this.book;
    const { places } = this.design.layouts.opening;
    const slide = this.#add("opening", undefined);
    const shown = cover?.width && OFFICE_PICTURES.includes(cover.type) ? cover : undefined;
    const coverBox = shown && this.#coverBox(shown.height / shown.width);
    const fill = (kind: "deckTitle" | "subtitle" | "credit", paragraphs: Paragraph[]): void => {
      const { box } = places[kind] ?? {};
      // A layout that has no place for a picture makes room for it.
      const beside =
        box && coverBox && !places.picture ? { ...box, width: Math.max(coverBox.x - 24 - box.x, 100) } : undefined;
      slide.fit(kind, paragraphs, beside);
    };
    const credit = [
      [authors, ...imprint.contributors].filter(Boolean).join(" · "),
      [imprint.published, imprint.copyright[0], brand.footer].filter(Boolean).join(" · "),
      `${license.name} ${license.url}`.trim(),
      [`${labels.version} ${version}`, dateOf(this.book)].filter(Boolean).join(", "),
    ];
    const lines = credit.filter(Boolean).map((line) => plainParagraph(line));
    fill("deckTitle", heading);
    fill("subtitle", [plainParagraph(title), ...(places.credit ? [] : lines)]);
    fill("credit", lines);
    if (shown && coverBox) slide.picture(shown, labels.coverOf(title), coverBox);
    if (logo) {
      const width = Math.min(144, (36 * logo.width) / logo.height);
      const box = { x: places.deckTitle?.box.x ?? 36, y: 20, width, height: (width * logo.height) / logo.width };
      slide.picture(logo, this.book.publication.publisher || title, box, true);
    }
  }

  /** `turn` counts the slides that one thing takes, from 0. */
  slide(layout: Layout, title: string, turn = 0): Slide {
    const slide = this.#add(layout, [this.book.title, this.section].filter(Boolean).join(" · "));
    slide.fit("title", [plainParagraph(turn > 0 ? `${title} (${this.book.labels.continued})` : title)]);
    return slide;
  }

  /** As many slides as the text needs. */
  text(title: string, paragraphs: Paragraph[], firstTurn = 0): void {
    const { box, size: usual } = this.design.layouts.text.places.body as Place;
    const size = sizeToFit(paragraphs, box, sizesFrom(usual, READABLE));
    const heightOf = (paragraph: Paragraph): number =>
      textHeight([paragraph], size, box.width) + PARAGRAPH_GAP * 1.2 * size;
    const before: Paragraph[] = [];
    for (const [turn, share] of deal(paragraphs, heightOf, box.height + size / 2).entries()) {
      // A numbered list goes on counting.
      const counted = share.map(({ list, ...rest }) => {
        if (!list?.numbering) return { ...rest, list };
        const start = list.numbering.start + before.filter((earlier) => earlier.list === list).length;
        return { ...rest, list: { ...list, numbering: { ...list.numbering, start } } };
      });
      this.slide("text", title, firstTurn + turn).fill("body", counted, sizeToFit(share, box, sizesFrom(size)));
      before.push(...share);
    }
  }

  finish(): Uint8Array {
    const file = this.#file;
    const { language } = this.#context;
    const links = file.from(PRESENTATION);
    const masters =
      this.design.addTo(file) +
      addNotes(
        file,
        this.#slides.map(({ slide }) => slide),
        language,
      );
    const slides = this.#slides.map(({ slide, footer }, index) => {
      if (footer) slide.footer(footer, index + 1);
      return `<p:sldId id="${256 + index}" r:id="${links.to("slide", file.add(slide.part, "presentationml.slide", slide.xml()))}"/>`;
    });
    const attach = (name: string, xml: string): string =>
      links.to(name, file.add(`ppt/${name}.xml`, `presentationml.${name}`, xml));
    attach("presProps", `<p:presentationPr ${NAMESPACES}/>`);
    attach("viewProps", `<p:viewPr ${NAMESPACES}/>`);
    attach("tableStyles", tableStylesXml());
    const { width, height } = this.design.size;
    const content = [
      `${masters}<p:sldIdLst>${slides.join("")}</p:sldIdLst>`,
      `<p:sldSz cx="${emu(width)}" cy="${emu(height)}"/><p:notesSz cx="6858000" cy="9144000"/>`,
      `<p:defaultTextStyle><a:defPPr><a:defRPr lang="${language}"/></a:defPPr></p:defaultTextStyle>`,
    ];
    file.add(
      PRESENTATION,
      "presentationml.presentation.main",
      `<p:presentation ${NAMESPACES}${this.book.direction === "rtl" ? ' rtl="1"' : ""}>${content.join("")}</p:presentation>`,
    );
    file.describe(this.book, this.title, "pptx");
    return file.bytes();
  }

  /** In the layout's place for a picture, else in the right third of the slide. */
  #coverBox(ratio: number): Box {
    const { size, layouts } = this.design;
    const room = layouts.opening.places.picture?.box ?? {
      x: size.width * 0.64,
      y: size.height * 0.1,
      width: size.width * 0.31,
      height: size.height * 0.8,
    };
    const width = Math.min(room.width, room.height / ratio);
    const height = width * ratio;
    return { x: room.x + (room.width - width) / 2, y: room.y + (room.height - height) / 2, width, height };
  }

  #add(name: Layout, footer: string | undefined): Slide {
    const slide = new Slide(`ppt/slides/slide${this.#slides.length + 1}.xml`, this.design.layouts[name], this.#context);
    this.#slides.push({ slide, footer });
    return slide;
  }
}
