import { escapeAttribute } from "../../../xml/index.ts";
import type { List } from "../flow/model.ts";
import { LIST_INDENT } from "../flow/reader.ts";
import { xmlns } from "../ooxml/package.ts";
import { twips } from "./styles.ts";

const LEVELS = 9;
const FORMATS = {
  none: "none",
  disc: "bullet",
  circle: "bullet",
  1: "decimal",
  a: "lowerLetter",
  A: "upperLetter",
  i: "lowerRoman",
  I: "upperRoman",
};

/** The lists of one document. Each counts on its own, and those that look alike share a definition. */
export class Numbering {
  readonly #definitions = new Map<string, number>();
  readonly #ids = new Map<List, number>();
  /** Our ids begin above those of the template's lists. */
  readonly #base: number;
  #instances = "";

  constructor(private readonly template = `<w:numbering ${xmlns("w")}></w:numbering>`) {
    const ids = [...template.matchAll(/ w:(?:abstractN|n)umId="(\d+)"/g)];
    this.#base = ids.reduce((highest, [, id]) => Math.max(highest, Number(id) + 1), 0);
  }

  /** The `w:numPr` of an item. */
  of(list: List): string {
    const level = Math.min(list.depth, LEVELS - 1);
    if (!this.#ids.has(list)) {
      this.#ids.set(list, this.#base + this.#ids.size + 1);
      const restart = `<w:lvlOverride w:ilvl="${level}"><w:startOverride w:val="${list.start}"/></w:lvlOverride>`;
      this.#instances += `<w:num w:numId="${this.#ids.get(list)}"><w:abstractNumId w:val="${this.#definition(list)}"/>${restart}</w:num>`;
    }
    return `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${this.#ids.get(list)}"/></w:numPr>`;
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

  #definition(list: List): number {
    const levels = Array.from({ length: LEVELS }, (_, level) => levelXml(list, level)).join("");
    const id = this.#definitions.get(levels) ?? this.#base + this.#definitions.size;
    this.#definitions.set(levels, id);
    return id;
  }
}

function levelXml({ marker, prefix, suffix }: List, level: number): string {
  const bullet = marker === "circle" || level % 2 === 1 ? "◦" : "•";
  const text = marker === "none" ? "" : FORMATS[marker] === "bullet" ? bullet : `${prefix}%${level + 1}${suffix}`;
  const indent = `<w:ind w:left="${twips(LIST_INDENT * (level + 1))}" w:hanging="${twips(LIST_INDENT)}"/>`;
  const gap = marker === "none" ? '<w:suff w:val="nothing"/>' : "";
  return `<w:lvl w:ilvl="${level}"><w:start w:val="1"/><w:numFmt w:val="${FORMATS[marker]}"/>${gap}<w:lvlText w:val="${escapeAttribute(text)}"/><w:lvlJc w:val="left"/><w:pPr>${indent}</w:pPr></w:lvl>`;
}
