import type { Direction, Picture } from "../../../book/index.ts";
import { escapeAttribute, escapeText } from "../../../xml/index.ts";
import type { Paragraph } from "../flow/model.ts";
import { type OfficePackage, type Relationships, xmlns } from "../ooxml/package.ts";
import type { SlideLayout } from "./design.ts";
import { sizesFrom, sizeToFit } from "./fitting.ts";
import {
  type Box,
  NAMESPACES,
  type Placeholder,
  placeXml,
  rectangleXml,
  shapeTree,
  slideNumberXml,
} from "./layouts.ts";
import { hasMath, paragraphsXml, type TextSetting } from "./text.ts";

const OFFICE_2010 = "http://schemas.microsoft.com/office/drawing/2010/main";

export interface SlideContext {
  file: OfficePackage;
  language: string;
  direction: Direction;
  /** The web address that a link of the book stands for. */
  addressOf(href: string): string | undefined;
}

/** One slide. Its shapes are read aloud in the order in which they are added. */
export class Slide {
  /** The paragraphs of its speaker notes. */
  readonly notes: string[] = [];
  readonly #relationships: Relationships;
  #shapes = "";
  #lastId = 1;

  constructor(
    readonly part: string,
    private readonly layout: SlideLayout,
    private readonly context: SlideContext,
  ) {
    this.#relationships = context.file.from(part);
    this.#relationships.to("slideLayout", layout.part);
  }

  /** Fills a placeholder, which keeps the layout's place unless a box is given. A layout without it gets a text box. */
  fill(kind: Placeholder, paragraphs: Paragraph[], size: number, box?: Box): void {
    const names = this.#placeholderNames(kind);
    if (names) {
      this.#withMath(hasMath(paragraphs), size, (setting) =>
        shapeXml(names, box, "<a:bodyPr/>", paragraphsXml(paragraphs, setting)),
      );
    } else if (box) this.textBox(paragraphs, size, box);
  }

  /** Fills a placeholder with text of its own size, or smaller where that would not fit. */
  fit(kind: Placeholder, paragraphs: Paragraph[], box?: Box): void {
    const place = this.layout.places[kind];
    if (!place) return;
    // Titles are mostly bold, and so wider than estimated.
    const { width, height } = box ?? place.box;
    this.fill(kind, paragraphs, sizeToFit(paragraphs, { width: width * 0.95, height }, sizesFrom(place.size)), box);
  }

  textBox(paragraphs: Paragraph[], size: number, box: Box): void {
    const names = `<p:cNvPr id="${++this.#lastId}" name="Text ${this.#lastId}"/><p:cNvSpPr txBox="1"/><p:nvPr/>`;
    const body = '<a:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0"/>';
    this.#withMath(hasMath(paragraphs), size, (setting) =>
      shapeXml(names, box, body, paragraphsXml(paragraphs, setting)),
    );
  }

  /** `onWhite` is for a transparent picture that was drawn for paper. */
  picture(picture: Picture, alt: string, box: Box, onWhite = false): void {
    const ground = onWhite ? '<a:solidFill><a:srgbClr val="FFFFFF"/></a:solidFill>' : "";
    const names = `<p:cNvPr id="${++this.#lastId}" name="Picture ${this.#lastId}" descr="${escapeAttribute(alt)}"/><p:cNvPicPr><a:picLocks noChangeAspect="1"/></p:cNvPicPr><p:nvPr/>`;
    const image = `${this.context.file.blip(picture, this.#relationships)}<a:stretch><a:fillRect/></a:stretch>`;
    this.#shapes += `<p:pic><p:nvPicPr>${names}</p:nvPicPr><p:blipFill>${image}</p:blipFill><p:spPr>${rectangleXml(box)}${ground}</p:spPr></p:pic>`;
  }

  table(
    alt: string,
    box: Box,
    { size, math }: { size: number; math: boolean },
    write: (setting: TextSetting) => string,
  ): void {
    const names = `<p:cNvPr id="${++this.#lastId}" name="Table ${this.#lastId}" descr="${escapeAttribute(alt)}"/><p:cNvGraphicFramePr/><p:nvPr/>`;
    const start = `<p:graphicFrame><p:nvGraphicFramePr>${names}</p:nvGraphicFramePr><p:xfrm>${placeXml(box)}</p:xfrm>`;
    const graphic = '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/table">';
    this.#withMath(
      math,
      size,
      (setting) => `${start}${graphic}${write(setting)}</a:graphicData></a:graphic></p:graphicFrame>`,
    );
  }

  footer(text: string, number: number): void {
    const run = `<a:p><a:r><a:rPr lang="${this.context.language}"/><a:t>${escapeText(text)}</a:t></a:r></a:p>`;
    const [footer, folio] = [this.#placeholderNames("footer"), this.#placeholderNames("number")];
    // LibreOffice styles a footer by the layout only if it has a place of its own.
    if (footer) this.#shapes += shapeXml(footer, this.layout.places.footer?.box, "<a:bodyPr/>", run);
    if (folio) this.#shapes += shapeXml(folio, undefined, "<a:bodyPr/>", slideNumberXml(String(number)));
  }

  xml(): string {
    return `<p:sld ${NAMESPACES}><p:cSld>${shapeTree(this.#shapes)}</p:cSld><p:clrMapOvr><a:masterClrMapping/></p:clrMapOvr></p:sld>`;
  }

  #placeholderNames(kind: Placeholder): string | undefined {
    const place = this.layout.places[kind];
    return (
      place &&
      `<p:cNvPr id="${++this.#lastId}" name="${kind}"/><p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr>${place.xml}</p:nvPr>`
    );
  }

  /** A shape with formulas is written twice: with equations for PowerPoint, and with text for other programs. */
  #withMath(math: boolean, size: number, write: (setting: TextSetting) => string): void {
    const link = (href: string): string | undefined => {
      const address = this.context.addressOf(href);
      return address && this.#relationships.link(address);
    };
    const setting = { size, language: this.context.language, direction: this.context.direction, link };
    const plain = write({ ...setting, equations: false });
    if (!math) {
      this.#shapes += plain;
      return;
    }
    // LibreOffice takes a choice that requires the prefix "a14", and then drops its equations. Hence a second prefix.
    const choice = `<mc:Choice xmlns:a14="${OFFICE_2010}" xmlns:equations="${OFFICE_2010}" Requires="equations">${write({ ...setting, equations: true })}</mc:Choice>`;
    this.#shapes += `<mc:AlternateContent ${xmlns("mc")}>${choice}<mc:Fallback>${plain}</mc:Fallback></mc:AlternateContent>`;
  }
}

function shapeXml(names: string, box: Box | undefined, body: string, paragraphs: string): string {
  return `<p:sp><p:nvSpPr>${names}</p:nvSpPr><p:spPr>${box ? rectangleXml(box) : ""}</p:spPr><p:txBody>${body}<a:lstStyle/>${paragraphs}</p:txBody></p:sp>`;
}
