/** For each ASCII code, what is written in its place, if anything. */
export type Escapes = readonly (string | undefined)[];

const LONGEST_ESCAPE = 6;

/** Collects text as UTF-8. Joining a book's millions of small strings, and then encoding them, takes twice as long. */
export class Utf8Writer {
  private bytes = Buffer.allocUnsafe(1024);
  private length = 0;

  finish(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  ascii(code: number): void {
    if (this.length === this.bytes.length) this.grow(1);
    this.bytes[this.length++] = code;
  }

  text(text: string, escapes: Escapes): void {
    const count = text.length;
    if (this.length + count * LONGEST_ESCAPE > this.bytes.length) this.grow(count * LONGEST_ESCAPE);
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < count; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) {
        const escaped = escapes[code];
        if (escaped === undefined) bytes[at++] = code;
        else for (let j = 0; j < escaped.length; j++) bytes[at++] = escaped.charCodeAt(j);
      } else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
      } else if (code < 0xd800 || code > 0xdfff) {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[at++] = 0x80 | (code & 0x3f);
      } else {
        const character = String.fromCodePoint(text.codePointAt(i) as number);
        at += bytes.write(character, at);
        i += character.length - 1;
      }
    }
    this.length = at;
  }

  private grow(needed: number): void {
    const larger = Buffer.allocUnsafe(Math.max(this.bytes.length * 4, this.length + needed));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
