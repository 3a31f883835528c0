import { escapeAttribute } from "../../../xml/index.ts";
import { isCountable, type List } from "../flow/model.ts";
import { LIST_INDENT } from "../flow/reader.ts";
import { xmlns } from "../ooxml/package.ts";
import { twips } from "./styles.ts";

const LEVELS = 9;
const FORMATS = { 1: "decimal", a: "lowerLetter", A: "upperLetter", i: "lowerRoman", I: "upperRoman" };

/** The lists of one document. Each counts on its own, and those that look alike share a definition. */
export class Numbering {
  readonly #definitions = new Map<string, number>();
  readonly #ids = new Map<List | string, number>();
  /** Our ids begin above those of the template's lists. */
  readonly #base: number;
  #instances = "";

  constructor(private readonly template = `<w:numbering ${xmlns("w")}></w:numbering>`) {
    const ids = [...template.matchAll(/ w:(?:abstractN|n)umId="(\d+)"/g)];
    this.#base = ids.reduce((highest, [, id]) => Math.max(highest, Number(id) + 1), 0);
  }

  /** The `w:numPr` of an item. One that Word would count otherwise gets its mark as the bullet of a list of its own. */
  of(list: List, marker: string): string {
    const level = Math.min(list.depth, LEVELS - 1);
    const numbering = isCountable(list) ? list.numbering : undefined;
    const key = numbering ? list : `${level} ${marker}`;
    if (!this.#ids.has(key)) {
      this.#ids.set(key, this.#base + this.#ids.size + 1);
      // LibreOffice shows only the first character of a bullet.
      const format = numbering ? FORMATS[numbering.numerals] : (["none", "bullet"][marker.length] ?? "decimal");
      const definition = this.#definition(format, (at) =>
        numbering ? `${list.prefix}%${at + 1}${list.suffix}` : marker,
      );
      const restart = `<w:lvlOverride w:ilvl="${level}"><w:startOverride w:val="${numbering?.start ?? 1}"/></w:lvlOverride>`;
      this.#instances += `<w:num w:numId="${this.#ids.get(key)}"><w:abstractNumId w:val="${definition}"/>${restart}</w:num>`;
    }
    return `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${this.#ids.get(key)}"/></w:numPr>`;
  }

  xml(): string {
    const definitions = [...this.#definitions].map(
      ([levels, id]) =>
        `<w:abstractNum w:abstractNumId="${id}"><w:multiLevelType w:val="multilevel"/>${levels}</w:abstractNum>`,
    );
    // All definitions must stand before all instances.
    return this.template.replace(
      /<w:num[ >]|<w:numIdMacAtCleanup|<\/w:numbering>/,
      (next) => definitions.join("") + this.#instances + next,
    );
  }

  #definition(format: string, textAt: (level: number) => string): number {
    const levels = Array.from({ length: LEVELS }, (_, level) => levelXml(format, textAt(level), level)).join("");
    const id = this.#definitions.get(levels) ?? this.#base + this.#definitions.size;
    this.#definitions.set(levels, id);
    return id;
  }
}

function levelXml(format: string, text: string, level: number): string {
  const indent = `<w:ind w:left="${twips(LIST_INDENT * (level + 1))}" w:hanging="${twips(LIST_INDENT)}"/>`;
  const gap = format === "none" ? '<w:suff w:val="nothing"/>' : "";
  return `<w:lvl w:ilvl="${level}"><w:start w:val="1"/><w:numFmt w:val="${format}"/>${gap}<w:lvlText w:val="${escapeAttribute(text)}"/><w:lvlJc w:val="left"/><w:pPr>${indent}</w:pPr></w:lvl>`;
}
