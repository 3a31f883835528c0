import type { XmlElement } from "../../../xml/index.ts";
import { attribute, setting } from "./package.ts";

const MONOSPACED = /courier|consolas|menlo|monaco|\bmono\b|lucida console|source code|fira code|cascadia/i;
const NUMBER_STYLES: Readonly<Record<string, string>> = {
  lowerLetter: "lower-alpha",
  upperLetter: "upper-alpha",
  lowerRoman: "lower-roman",
  upperRoman: "upper-roman",
};

export interface ListMark {
  /** Items with the same key belong to one list. */
  key: string;
  level: number;
  /** Missing for a bullet. */
  style?: string | undefined;
  number: number;
  /** A paragraph that only lines up with the items. */
  isBlank: boolean;
}

export function isMonospaced(properties: XmlElement | undefined): boolean {
  return MONOSPACED.test(attribute(properties?.child("rFonts"), "ascii") ?? "");
}

/** The styles and the lists of a document. */
export class Styles {
  readonly language: string | undefined;
  readonly #styles: Map<string | undefined, XmlElement>;
  readonly #chains = new Map<string | undefined, XmlElement[]>();
  readonly #lists: Map<string | undefined, XmlElement>;
  readonly #kinds: Map<string | undefined, XmlElement>;
  readonly #counts = new Map<XmlElement, number[]>();
  readonly #restarted = new Set<XmlElement>();

  constructor(styles: XmlElement | undefined, numbering: XmlElement | undefined) {
    const byId = (parent: XmlElement | undefined, name: string, id: string) =>
      new Map(parent?.elements(name).map((one) => [attribute(one, id), one]));
    this.#styles = byId(styles, "style", "styleId");
    this.#lists = byId(numbering, "num", "numId");
    this.#kinds = byId(numbering, "abstractNum", "abstractNumId");
    this.language = attribute(
      styles?.child("docDefaults")?.find(({ name }) => name === "lang"),
      "val",
    );
  }

  /** A style, and then those that it is based on. */
  chain(id: string | undefined): XmlElement[] {
    let chain = this.#chains.get(id);
    if (chain) return chain;
    chain = [];
    for (
      let style = this.#styles.get(id);
      style && !chain.includes(style);
      style = this.#styles.get(setting(style, "basedOn"))
    )
      chain.push(style);
    this.#chains.set(id, chain);
    return chain;
  }

  /** In lower case. Word keeps the names of its own styles in English, whatever it shows. */
  names(id: string | undefined): string[] {
    const names = this.chain(id).map((style) => setting(style, "name") ?? "");
    return (names.length > 0 || !id ? names : [id]).map((name) => name.toLowerCase().replaceAll(" ", ""));
  }

  /** Counts the paragraph if it is an item. `properties` are its own and its styles', nearest first. */
  markOf(properties: XmlElement[]): ListMark | undefined {
    const find = (name: string): string | undefined =>
      properties.map((one) => setting(one.child("numPr"), name)).find((value) => value !== undefined);
    const list = this.#lists.get(find("numId") ?? "none");
    const own = this.#kinds.get(setting(list, "abstractNumId"));
    const linked = setting(own, "numStyleLink");
    const kind = linked ? [...this.#kinds.values()].find((one) => setting(one, "styleLink") === linked) : own;
    if (!list || !kind) return undefined;
    const level = Math.min(Math.max(Math.trunc(Number(find("ilvl"))) || 0, 0), 8);
    const ofLevel = (one: XmlElement): boolean => Number(attribute(one, "ilvl")) === level;
    const override = list.elements("lvlOverride").find(ofLevel);
    const look = override?.child("lvl") ?? kind.elements("lvl").find(ofLevel);
    // Lists of one kind count on together, unless one says that it starts anew.
    const counts = this.#counts.get(kind) ?? [];
    const restart = override && !this.#restarted.has(override) ? setting(override, "startOverride") : undefined;
    if (override) this.#restarted.add(override);
    const number =
      Math.trunc(restart ? Number(restart) : (counts[level] ?? Number(setting(look, "start") ?? 1) - 1) + 1) || 0;
    counts.length = level;
    counts[level] = number;
    this.#counts.set(kind, counts);
    const format = setting(look, "numFmt") ?? "decimal";
    const style = format === "bullet" || format === "none" ? undefined : (NUMBER_STYLES[format] ?? "arabic");
    return {
      key: style ?? "bullet",
      level,
      style,
      number,
      isBlank: /^[\s\uF020]*$/.test(setting(look, "lvlText") ?? "•"),
    };
  }
}
