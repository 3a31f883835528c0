import { utf8Of } from "./decode.ts";
import { SourceText, XmlError } from "./source.ts";

const FORBIDDEN_CHARACTER = /[^\t\n\x20-\uFFFD]/;
/** The top bit of each of four bytes. */
const NOT_ASCII = 0x80808080 | 0;

/**
 * A document as the parser reads it: as UTF-8, of which only the parts that are not ASCII are ever decoded. Offsets
 * count bytes here, and characters in `source`.
 */
export class Input {
  readonly bytes: Buffer;
  /** A character for each byte. */
  readonly text: string;
  readonly source: SourceText;
  readonly #words: DataView;
  #counted = 0;
  #extraBytes = 0;

  constructor(input: string | Uint8Array, file: string) {
    this.bytes = utf8Of(input, file);
    this.#words = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.text = this.bytes.toString("latin1");
    this.source = lazySource(file, this.text);
  }

  decode(start: number, end: number): string {
    const decoded = this.bytes.toString("utf8", start, end);
    if (FORBIDDEN_CHARACTER.test(decoded)) this.checkCharacters();
    return decoded;
  }

  /** The offset in `source`. It is quick as long as the offsets asked for only rise. */
  characterOffset(offset: number): number {
    const { bytes } = this;
    const goesOn = offset >= this.#counted;
    let extra = goesOn ? this.#extraBytes : 0;
    for (let at = goesOn ? this.#counted : 0; at < offset; at++) {
      while (at + 4 < offset && (this.#words.getInt32(at) & NOT_ASCII) === 0) at += 4;
      const code = bytes[at] as number;
      // A character of four bytes counts as two.
      if (code > 0x7f) extra += code < 0xc0 ? 1 : code < 0xf0 ? 0 : -1;
    }
    this.#counted = offset;
    this.#extraBytes = extra;
    return offset - extra;
  }

  /** `offset` is one in `source`. An invisible character is named first, since it may be the cause of any fault. */
  fail(reason: string, offset: number, hint?: string): never {
    this.checkCharacters();
    throw new XmlError(reason, this.source.positionAt(offset), hint);
  }

  private checkCharacters(): void {
    const found = FORBIDDEN_CHARACTER.exec(this.source.text);
    if (!found) return;
    const code = found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const reason = `The invisible character U+${code} is not allowed in XML.`;
    throw new XmlError(reason, this.source.positionAt(found.index), "Delete it.");
  }
}

function lazySource(file: string, text: string): SourceText {
  return new SourceText(file, () => Buffer.from(text, "latin1").toString());
}
