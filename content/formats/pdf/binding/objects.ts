/** An object of a PDF. Its strings are held apart, so that a pattern can never match in what an author wrote. */
export interface PdfObject {
  /** All before the stream, with `(0)`, `(1)` and so on in place of its strings, and one entry on each line. */
  head: string;
  /** With their brackets. */
  strings: string[];
  stream?: Buffer | undefined;
}

export const REFERENCE = /(\d+) 0 R/g;

/** The numbers of the objects that a text refers to. */
export function references(text = ""): number[] {
  return [...text.matchAll(REFERENCE)].map(([, id]) => Number(id));
}

/** The value of a dictionary's entry, if it is written on one line. */
export function entry({ head }: PdfObject, key: string): string | undefined {
  const at = head.indexOf(`\n/${key} `);
  return at < 0 ? undefined : head.slice(at + key.length + 3, head.indexOf("\n", at + 1));
}

export function textOf({ head, strings }: PdfObject): string {
  return strings.length === 0 ? head : head.replace(/\((\d+)\)/g, (_, at: string) => strings[Number(at)] ?? "");
}

/** Any text as a PDF string. */
export function pdfString(text: string): string {
  if (/^[ -~]*$/.test(text)) return `(${text.replace(/[()\\]/g, "\\$&")})`;
  return `<FEFF${Buffer.from(text, "utf16le").swap16().toString("hex").toUpperCase()}>`;
}

/** Reads a PDF as Typst writes it: with one table of objects, none of which is packed in another. */
export class TypstPdf {
  readonly trailer: PdfObject;
  readonly #table: number;

  constructor(private readonly bytes: Buffer) {
    const end = bytes.lastIndexOf("startxref");
    const start = Number.parseInt(bytes.toString("latin1", end + 10), 10);
    this.#table = bytes.indexOf("\n", start + 5) + 1;
    this.trailer = parse(bytes.toString("latin1", bytes.indexOf("trailer", start) + 8, end));
  }

  object(id: number): PdfObject {
    const { bytes } = this;
    const row = this.#table + id * 20;
    const start = bytes.indexOf(10, Number(bytes.toString("latin1", row, row + 10))) + 1;
    if (bytes.toString("latin1", start, start + 13) !== "<<\n  /Length ")
      return parse(bytes.toString("latin1", start, bytes.indexOf("\nendobj\n", start)));
    const end = bytes.indexOf(">>\nstream\n", start) + 2;
    const object = parse(bytes.toString("latin1", start, end));
    return { ...object, stream: bytes.subarray(end + 8, end + 8 + Number(entry(object, "Length"))) };
  }

  /** The object that an entry of another refers to. */
  follow(owner: PdfObject, key: string): PdfObject {
    const [id] = references(entry(owner, key));
    if (id === undefined) throw new Error(`The typesetter's PDF has no ${key}.`);
    return this.object(id);
  }
}

function parse(text: string): PdfObject {
  const strings: string[] = [];
  let [head, from] = ["", 0];
  for (let start = text.indexOf("("); start >= 0; start = text.indexOf("(", from)) {
    let end = start + 1;
    for (let depth = 1; depth > 0 && end < text.length; end++) {
      if (text[end] === "\\") end++;
      else if (text[end] === "(") depth++;
      else if (text[end] === ")") depth--;
    }
    head += `${text.slice(from, start)}(${strings.push(text.slice(start, end)) - 1})`;
    from = end;
  }
  return { head: (head + text.slice(from)).replace(/\n +/g, "\n"), strings };
}
