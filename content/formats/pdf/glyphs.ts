import type { Place, Report } from "../../diagnostics/index.ts";
import type { Fonts } from "./fonts.ts";
import { pdfMissingGlyph } from "./problems.ts";

/** Marks that print nothing, and that PDF/UA forbids or no font has. Joiners and the soft hyphen do shape the text. */
const UNPRINTED = /[\u007f-\u009f\u2060-\u2064\ufeff]|\ufe0f/g;

const MAX_REPORTS = 100;

/** Finds the characters that no font has while it is still known where they stand. */
export class Glyphs {
  readonly #known = new Map<string, boolean>();
  readonly #reported = new Set<string>();

  constructor(
    private readonly fonts: Fonts,
    private readonly report: Report,
  ) {}

  /** The text as it is to be printed. */
  check(text: string, place: Place): string {
    if (!/[^\n -~]/.test(text)) return text;
    const printed = text.replace(UNPRINTED, "").normalize("NFC");
    const characters = [...new Set(printed)].filter((character) => !this.#has(character));
    if (characters.length === 0) return printed;
    const diagnostic = pdfMissingGlyph(place, { characters });
    const line = `${diagnostic.file}:${diagnostic.line}`;
    // A book in a script without a font would otherwise have a warning for each paragraph.
    if (!this.#reported.has(line) && this.#reported.size < MAX_REPORTS) this.report(diagnostic);
    this.#reported.add(line);
    return printed;
  }

  inMathFont(character: string): boolean {
    return this.fonts.has(character, this.fonts.families.math[0]);
  }

  #has(character: string): boolean {
    let has = this.#known.get(character);
    if (has === undefined) {
      has = /[\s\p{Default_Ignorable_Code_Point}]/u.test(character) || this.fonts.has(character);
      this.#known.set(character, has);
    }
    return has;
  }
}
