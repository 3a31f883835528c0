/** What each byte is to the loops that read a document. */
const KINDS = new Uint8Array(256);
const [TEXT, VALUE, NAME_START, NAME] = [1, 2, 4, 8];
for (let code = 0; code < 256; code++) {
  const is = (pattern: RegExp): boolean => pattern.test(String.fromCharCode(code));
  KINDS[code] =
    (is(/[\t\n -\x7F]/) && !is(/[<>&]/) ? TEXT : 0) |
    (is(/[ -\x7F]/) && !is(/[<>&"]/) ? VALUE : 0) |
    (is(/[A-Za-z]/) ? NAME_START : 0) |
    (is(/[\w.-]/) ? NAME : 0);
}

const [SPACE, QUOTE, AMPERSAND, SLASH, LESS, EQUALS, GREATER] = [32, 34, 38, 47, 60, 61, 62];
const HASHES = 4096;
const MAX_ATTRIBUTES = 8;

function endOf(bytes: Uint8Array, start: number, kind: number): number {
  let at = start;
  while (at < bytes.length && (KINDS[bytes[at] as number] as number) & kind) at++;
  return at;
}

/** The end of the ASCII text that stands for itself. */
export function endOfText(bytes: Uint8Array, start: number): number {
  return endOf(bytes, start, TEXT);
}

/** The same in an attribute's value, where a double quote, a tab and a line end also stop it. */
export function endOfValue(bytes: Uint8Array, start: number): number {
  return endOf(bytes, start, VALUE);
}

/** A set of ASCII names, by their hashes. It may claim a name that it does not hold. */
export function nameFilter(names: Iterable<string>): Uint8Array {
  const filter = new Uint8Array(HASHES);
  for (const name of names) filter[hashOf(Buffer.from(name), 0, name.length)] = 1;
  return filter;
}

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash * 31 + (bytes[at] as number)) & (HASHES - 1);
  return hash;
}

/**
 * Passes over plain content, several times as fast as the parser reads it. Plain content is well-formed, and spelled
 * as our writer spells it. Its elements have their parent's prefix, and none has a name or an attribute that is
 * wanted. Whatever is in doubt is not plain, and so is left to the parser, which alone says what is wrong.
 */
export class PlainContent {
  /** Three numbers for each open element: where it begins, where its name ends, and where its content begins. */
  readonly #open: number[] = [];
  readonly #attributes = new Int32Array(MAX_ATTRIBUTES);
  /** For the elements round what ended the last pass, outermost last: where their plain content ends, and begins. */
  readonly #known: number[] = [];

  /** `bytes` must be valid UTF-8. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly wantedElements: Uint8Array,
    private readonly wantedAttributes: Uint8Array,
  ) {}

  /** Where the plain content that begins at `start` ends. `prefix` is the parent's, with its colon. */
  end(start: number, prefix: string, mostDepth: number, mayCloseItself: boolean): number {
    const known = this.#known;
    if (known[known.length - 1] === start) return known.splice(-2)[0] as number;
    const { bytes } = this;
    const open = this.#open;
    let depth = 0;
    let at = start;
    for (;;) {
      at = this.#endOfCharacters(at, TEXT);
      if (bytes[at] !== LESS) break;
      let next: number;
      if (bytes[at + 1] === SLASH) {
        next = depth === 0 ? 0 : this.#endOfEndTag(at, open[depth * 3 - 3] as number, open[depth * 3 - 2] as number);
        if (next) depth--;
      } else {
        const nameEnd = depth < mostDepth ? this.#endOfName(at + 1, prefix, this.wantedElements) : 0;
        next = nameEnd && this.#endOfAttributes(nameEnd);
        if (next && bytes[next] === GREATER) {
          open[depth * 3] = at;
          open[depth * 3 + 1] = nameEnd;
          open[depth++ * 3 + 2] = ++next;
        } else next = next && mayCloseItself && bytes[next] === SLASH && bytes[next + 1] === GREATER ? next + 2 : 0;
      }
      if (!next) break;
      at = next;
    }
    if (known.length > 0) known.length = 0;
    for (; depth > 0; at = open[--depth * 3] as number) known.push(at, open[depth * 3 - 1] as number);
    return at;
  }

  // Each of these gives 0 for what is not plain.

  #endOfName(start: number, prefix: string, wanted: Uint8Array): number {
    const { bytes } = this;
    for (let i = 0; i < prefix.length; i++) if (bytes[start + i] !== prefix.charCodeAt(i)) return 0;
    const local = start + prefix.length;
    if (!((KINDS[bytes[local] ?? 0] as number) & NAME_START)) return 0;
    const end = endOf(bytes, local, NAME);
    return wanted[hashOf(bytes, local, end)] ? 0 : end;
  }

  #endOfAttributes(start: number): number {
    const { bytes } = this;
    const seen = this.#attributes;
    let at = start;
    for (let count = 0; bytes[at] === SPACE; count++) {
      const nameEnd = count < MAX_ATTRIBUTES ? this.#endOfName(at + 1, "", this.wantedAttributes) : 0;
      if (!nameEnd || bytes[nameEnd] !== EQUALS || bytes[nameEnd + 1] !== QUOTE) return 0;
      const hash = hashOf(bytes, at + 1, nameEnd);
      for (let i = 0; i < count; i++) if (seen[i] === hash) return 0;
      seen[count] = hash;
      at = this.#endOfCharacters(nameEnd + 2, VALUE);
      // A value that ends in "=" could be taken for the start of another attribute.
      if (bytes[at] !== QUOTE || bytes[at++ - 1] === EQUALS) return 0;
    }
    return at;
  }

  #endOfEndTag(start: number, tagStart: number, nameEnd: number): number {
    const { bytes } = this;
    let at = start + 2;
    for (let i = tagStart + 1; i < nameEnd; i++) if (bytes[at++] !== bytes[i]) return 0;
    return bytes[at] === GREATER ? at + 1 : 0;
  }

  #endOfCharacters(start: number, kind: number): number {
    const { bytes } = this;
    for (let at = endOf(bytes, start, kind); ; at = endOf(bytes, at, kind)) {
      const code = bytes[at] ?? 0;
      // U+FFFE and U+FFFF are not allowed, and they begin like this.
      if (code > 127 && (code !== 0xef || bytes[at + 1] !== 0xbf)) at++;
      else if (code !== AMPERSAND) return at;
      else if (this.#has(at, "&lt;") || this.#has(at, "&gt;") || this.#has(at, "&amp;")) at += 4;
      else return at;
    }
  }

  #has(start: number, text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.bytes[start + i] !== text.charCodeAt(i)) return false;
    return true;
  }
}
