import type { XmlElement } from "../../../xml/index.ts";
import type { OfficePackage } from "../ooxml/package.ts";
import { Template, type TemplateFile } from "../ooxml/template.ts";
import { type Brand, themeXml } from "../ooxml/theme.ts";
import { languageXml, ownStyles, stylesXml, twips } from "./styles.ts";

/** In twips. */
const LETTER = { w: 12240, h: 15840 };
const A4 = { w: 11906, h: 16838 };
const MARGINS = { top: 1440, right: 1440, bottom: 1440, left: 1440, header: 720, footer: 720, gutter: 0 };
const MIN_TEXT_WIDTH = twips(144);

const STYLE_REFERENCE = /(<w:(?:style\b[^>]*? w:styleId|(?:basedOn|next|link|[pr]Style|tblStyle) w:val)=")([^"]*)/g;

/** How the documents of a book look: as the repository's template says, and as Nisaba does where it is silent. */
export class DocumentDesign {
  readonly styles: string;
  /** The paper and its margins, as they stand in a `w:sectPr`. */
  readonly page: string;
  /** In points. */
  readonly textWidth: number;
  /** The same, for pages that lie on their side. */
  readonly landscape: { page: string; textWidth: number };
  /** The template's lists, which its styles may use. */
  readonly numbering: string | undefined;
  readonly #template: Template | undefined;
  readonly #section: XmlElement | undefined;
  /** Word names a style "heading 1" in every language, but translates its id. These are our ids, by the template's. */
  readonly #styleIds = new Map<string, string>();

  constructor(
    language: string,
    source: TemplateFile | undefined,
    private readonly brand: Brand = {},
  ) {
    const template = source && new Template(source, "Word");
    this.#template = template;
    this.#section = template?.xml(template.main).child("body")?.child("sectPr");
    const paper = lengthsOf(this.#section?.child("pgSz"), /-(US|CA|MX)$/.test(language) ? LETTER : A4);
    const margins = lengthsOf(this.#section?.child("pgMar"), MARGINS);
    const width = paper.w - margins.left - margins.right - margins.gutter;
    if (width < MIN_TEXT_WIDTH) template?.refuse("its margins leave less than 2 inches (51 mm) for the text");
    this.textWidth = width / 20;
    this.page =
      lengthsXml("pgSz", paper, paper.w > paper.h ? ' w:orient="landscape"' : "") + lengthsXml("pgMar", margins);
    const [w, h] = [Math.max(paper.w, paper.h), Math.min(paper.w, paper.h)];
    this.landscape = {
      page: lengthsXml("pgSz", { w, h }, ' w:orient="landscape"') + lengthsXml("pgMar", margins),
      textWidth: (width + w - paper.w) / 20,
    };
    this.styles = template ? this.#mergeStyles(template, language) : stylesXml(language, brand);
    const numbering = this.#part("numbering");
    this.numbering = numbering && this.#text(numbering);
  }

  /** Adds one of the parts that a document has once. One that the template has too brings along what it refers to. */
  add(file: OfficePackage, kind: "styles" | "numbering", xml: string): string {
    const part = this.#part(kind);
    return (
      (part && this.#template?.copy(part, file, xml)) ?? file.add(`word/${kind}.xml`, `wordprocessingml.${kind}`, xml)
    );
  }

  addTheme(file: OfficePackage): string {
    const part = this.#part("theme");
    return (
      (part && this.#template?.copy(part, file)) ?? file.add("word/theme/theme1.xml", "theme", themeXml(this.brand))
    );
  }

  /** Adds the template's header or footer, if it has one for the usual pages or for the first. */
  addMargin(
    file: OfficePackage,
    kind: "header" | "footer",
    pages: "default" | "first",
  ): { part: string; xml: string } | undefined {
    if (pages === "first" && !this.hasTitlePage) return undefined;
    const reference = this.#section?.elements(`${kind}Reference`).find((each) => attribute(each, "type") === pages);
    const part = reference && this.#part(kind, attribute(reference, "id"));
    const xml = part && this.#text(part);
    return this.#template && part && xml ? { part: this.#template.copy(part, file, xml), xml } : undefined;
  }

  get hasTemplate(): boolean {
    return this.#template !== undefined;
  }

  /** Whether the first page has a header and a footer of its own. */
  get hasTitlePage(): boolean {
    const flag = this.#section?.child("titlePg");
    return flag !== undefined && !/^(0|false|off)$/.test(attribute(flag, "val") ?? "");
  }

  #part(kind: string, id?: string): string | undefined {
    return this.#template?.related(this.#template.main, kind).find((each) => id === undefined || each.id === id)?.part;
  }

  /** A part of the template, with our ids for its styles, and with an end tag before which more can be put. */
  #text(part: string): string {
    const template = this.#template as Template;
    const text = template
      .text(part)
      .trim()
      .replace(/^(<(w:\w+)[^>]*)\/>$/, "$1></$2>");
    if (!/<\/w:\w+>$/.test(text)) template.refuse(`its part ${part} is not written as Word writes it`);
    return text.replace(STYLE_REFERENCE, (_, start: string, id: string) => start + (this.#styleIds.get(id) ?? id));
  }

  #mergeStyles(template: Template, language: string): string {
    const part = this.#part("styles") ?? template.refuse("it has no styles");
    const theirs = template.xml(part).elements("style");
    const ids = new Set(theirs.map((style) => attribute(style, "styleId")));
    const missing = ownStyles().filter((xml) => {
      const [, id = "", name = ""] = /w:styleId="(.*?)"><w:name w:val="(.*?)"/.exec(xml) ?? [];
      const same = theirs.find((style) => attribute(style.child("name"), "val")?.toLowerCase() === name.toLowerCase());
      if (same && !ids.has(id)) this.#styleIds.set(attribute(same, "styleId") ?? "", id);
      return !same && !ids.has(id);
    });
    // The spelling is checked in the book's language, not in that of the template's maker.
    return this.#text(part)
      .replace(/<w:lang\b[^>]*\/>/g, "")
      .replace(/(<w:rPrDefault>\s*<w:rPr>.*?)(<w14:|<\/w:rPr>)/s, `$1${languageXml(language)}$2`)
      .replace(/<\/w:styles>$/, `${missing.join("")}$&`);
  }
}

function attribute(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes().find(([key]) => key.endsWith(`}${name}`))?.[1];
}

function lengthsOf<Lengths extends Record<string, number>>(element: XmlElement | undefined, usual: Lengths): Lengths {
  const entries = Object.entries(usual).map(([name, length]) => {
    const asked = Math.round(Number(attribute(element, name)));
    return [name, Number.isFinite(asked) ? asked : length];
  });
  return Object.fromEntries(entries);
}

function lengthsXml(name: string, lengths: Record<string, number>, more = ""): string {
  return `<w:${name}${Object.entries(lengths)
    .map(([key, length]) => ` w:${key}="${length}"`)
    .join("")}${more}/>`;
}
