/** A PDF in the making. An object can be given its number long before it is written. */
export class PdfFile {
  readonly #offsets: number[] = [0];
  readonly #done: Buffer[] = [];
  #fresh: (string | Buffer)[] = [];
  #length = 0;

  constructor() {
    this.#append("%PDF-1.7\n%\x80\x80\x80\x80\n\n");
  }

  reserve(): number {
    return this.#offsets.push(0) - 1;
  }

  write(id: number, text: string, stream?: Buffer): number {
    this.#offsets[id] = this.#length;
    if (stream) this.#append(`${id} 0 obj\n${text}\nstream\n`, stream, "\nendstream\nendobj\n");
    else this.#append(`${id} 0 obj\n${text}\nendobj\n`);
    return id;
  }

  add(text: string, stream?: Buffer): number {
    return this.write(this.reserve(), text, stream);
  }

  /** Copies what has been written, so that the file that its streams came from can be freed. */
  settle(): void {
    const bytes = Buffer.allocUnsafe(this.#fresh.reduce((sum, part) => sum + part.length, 0));
    let at = 0;
    for (const part of this.#fresh)
      at += typeof part === "string" ? bytes.write(part, at, "latin1") : part.copy(bytes, at);
    this.#done.push(bytes);
    this.#fresh = [];
  }

  /** `entries` are those of the trailer. */
  finish(entries: string): Buffer {
    const rows = this.#offsets.map(
      (offset, id) => `${`${offset}`.padStart(10, "0")} ${id ? "00000 n" : "65535 f"}\r\n`,
    );
    const trailer = `trailer\n<<\n/Size ${rows.length}\n${entries}\n>>\nstartxref\n${this.#length}\n%%EOF`;
    this.#append(`xref\n0 ${rows.length}\n${rows.join("")}${trailer}`);
    this.settle();
    return Buffer.concat(this.#done);
  }

  #append(...parts: (string | Buffer)[]): void {
    for (const part of parts) this.#length += part.length;
    this.#fresh.push(...parts);
  }
}

export const ref = (id: number): string => `${id} 0 R`;

/** A dictionary of the entries that have a value, one on each line. */
export function pdfDictionary(entries: Record<string, string | number | false | undefined>): string {
  const lines = Object.entries(entries).map(([key, value]) => (value || value === 0 ? `/${key} ${value}\n` : ""));
  return `<<\n${lines.join("")}>>`;
}
