import { dateOf, type PrintBook } from "../../../book/index.ts";
import type { Sheets } from "../../../book/sheets.ts";
import type { Paragraph } from "../flow/model.ts";
import { emu, OfficePackage, officeLanguage } from "../ooxml/package.ts";
import { themeXml } from "../ooxml/theme.ts";
import { deal, sizeToFit, textHeight } from "./fitting.ts";
import {
  CONTENT,
  DECK_TITLE,
  LAYOUTS,
  type Layout,
  MASTER_ID,
  masterXml,
  NAMESPACES,
  PARAGRAPH_GAP,
  SIZES,
  SLIDE,
  TITLE,
  tableStylesXml,
} from "./layouts.ts";
import { Slide, type SlideContext } from "./slide.ts";
import { plainParagraph } from "./text.ts";

const PRESENTATION = "ppt/presentation.xml";
const MASTER = "ppt/slideMasters/slideMaster1.xml";
const THEME = "ppt/theme/theme1.xml";
const layoutPart = (layout: string): string =>
  `ppt/slideLayouts/slideLayout${Object.keys(LAYOUTS).indexOf(layout) + 1}.xml`;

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
    private readonly title: string,
  ) {
    const addressOf = (href: string): string | undefined => {
      if (!href.startsWith("#")) return href;
      const page = sheets.target(href)?.sheet.page;
      return page && book.addressOf(page);
    };
    this.#context = { file: this.#file, language: officeLanguage(book.language) ?? "en-US", addressOf };
  }

  opening(heading: Paragraph[]): void {
    const { title, license, labels, version } = this.book;
    const slide = this.#add("opening", undefined);
    slide.fill("deckTitle", heading, sizeToFit(heading, DECK_TITLE, [SIZES.deckTitle, 36, 28, 20]));
    slide.fill("subtitle", [plainParagraph(title)], 24);
    const credit = [`${license.name} ${license.url}`.trim(), `${labels.version} ${version}, ${dateOf(this.book)}`];
    slide.fill(
      "credit",
      credit.map((line) => plainParagraph(line)),
      13,
    );
  }

  /** `turn` counts the slides that one thing takes, from 0. */
  slide(layout: Layout, title: string, turn = 0): Slide {
    const slide = this.#add(layout, [this.book.title, this.section].filter(Boolean).join(" · "));
    const heading = [plainParagraph(turn > 0 ? `${title} (${this.book.labels.continued})` : title)];
    slide.fill(
      "title",
      heading,
      sizeToFit(heading, { ...TITLE, width: TITLE.width * 0.95 }, [SIZES.title, 24, 20, 16, 12]),
    );
    return slide;
  }

  /** As many slides as the text needs. */
  text(title: string, paragraphs: Paragraph[], firstTurn = 0): void {
    const size = sizeToFit(paragraphs, CONTENT, [SIZES.body, 22, 20]);
    const heightOf = (paragraph: Paragraph): number =>
      textHeight([paragraph], size, CONTENT.width) + PARAGRAPH_GAP * 1.2 * size;
    const before: Paragraph[] = [];
    for (const [turn, share] of deal(paragraphs, heightOf, CONTENT.height + size / 2).entries()) {
      // A numbered list goes on counting.
      const counted = share.map(({ list, ...rest }) => ({
        ...rest,
        ...(list && {
          list: { ...list, start: list.start + before.filter((earlier) => earlier.list === list).length },
        }),
      }));
      this.slide("text", title, firstTurn + turn).fill(
        "body",
        counted,
        sizeToFit(share, CONTENT, [size, 18, 16, 14, 12, 10, 8]),
      );
      before.push(...share);
    }
  }

  finish(): Uint8Array {
    const file = this.#file;
    const links = file.from(PRESENTATION);
    const master = links.to("slideMaster", this.#addMaster());
    const slides = this.#slides.map(({ slide, footer }, index) => {
      if (footer) slide.footer(footer, index + 1);
      return `<p:sldId id="${256 + index}" r:id="${links.to("slide", file.add(slide.part, "presentationml.slide", slide.xml()))}"/>`;
    });
    links.to("theme", THEME);
    links.to(
      "presProps",
      file.add("ppt/presProps.xml", "presentationml.presProps", `<p:presentationPr ${NAMESPACES}/>`),
    );
    links.to("viewProps", file.add("ppt/viewProps.xml", "presentationml.viewProps", `<p:viewPr ${NAMESPACES}/>`));
    links.to("tableStyles", file.add("ppt/tableStyles.xml", "presentationml.tableStyles", tableStylesXml()));
    const content = [
      `<p:sldMasterIdLst><p:sldMasterId id="${MASTER_ID}" r:id="${master}"/></p:sldMasterIdLst><p:sldIdLst>${slides.join("")}</p:sldIdLst>`,
      `<p:sldSz cx="${emu(SLIDE.width)}" cy="${emu(SLIDE.height)}"/><p:notesSz cx="6858000" cy="9144000"/>`,
      `<p:defaultTextStyle><a:defPPr><a:defRPr lang="${this.#context.language}"/></a:defPPr></p:defaultTextStyle>`,
    ];
    file.add(
      PRESENTATION,
      "presentationml.presentation.main",
      `<p:presentation ${NAMESPACES}>${content.join("")}</p:presentation>`,
    );
    return file.finish(this.book, this.title);
  }

  #add(layout: Layout, footer: string | undefined): Slide {
    const slide = new Slide(`ppt/slides/slide${this.#slides.length + 1}.xml`, this.#context);
    this.#file.from(slide.part).to("slideLayout", layoutPart(layout));
    this.#slides.push({ slide, footer });
    return slide;
  }

  #addMaster(): string {
    const file = this.#file;
    const layouts = Object.entries(LAYOUTS).map(([name, xml]) => {
      file.from(layoutPart(name)).to("slideMaster", MASTER);
      return file.from(MASTER).to("slideLayout", file.add(layoutPart(name), "presentationml.slideLayout", xml));
    });
    file.from(MASTER).to("theme", file.add(THEME, "theme", themeXml()));
    return file.add(MASTER, "presentationml.slideMaster", masterXml(layouts));
  }
}
