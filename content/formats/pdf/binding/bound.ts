import { inflateSync } from "node:zlib";

/** Reads a PDF as `PdfFile` writes it. */
export class BoundPdf {
  readonly trailer: string;
  readonly #table: number;

  constructor(readonly bytes: Buffer) {
    const end = bytes.lastIndexOf("startxref");
    this.#table = Number.parseInt(bytes.toString("latin1", end + 10), 10);
    this.trailer = bytes.toString("latin1", bytes.lastIndexOf("trailer", end), end);
  }

  idIn(dictionary: string, key: string): number {
    return Number(new RegExp(`^/${key} (\\d+) 0 R`, "m").exec(dictionary)?.[1]);
  }

  follow(dictionary: string, key: string): string {
    return this.head(this.idIn(dictionary, key));
  }

  /** All of an object before its stream. */
  head(id: number): string {
    const start = this.#offset(id);
    const text = this.bytes.toString("latin1", start, this.bytes.indexOf("\nendobj\n", start));
    return text.split("\nstream\n", 1)[0] ?? "";
  }

  /** Where an object begins, and where its stream or else its text ends. */
  extent(id: number): [number, number] {
    const [start, head] = [this.#offset(id), this.head(id)];
    const length = /^\/Length (\d+)/m.exec(head)?.[1];
    return [start, start + head.length + (length ? "\nstream\n".length + Number(length) : 0)];
  }

  stream(id: number): string {
    const [[start, end], head] = [this.extent(id), this.head(id)];
    const data = this.bytes.subarray(start + head.length + "\nstream\n".length, end);
    return (head.includes("/FlateDecode") ? inflateSync(data) : data).toString("latin1");
  }

  /** The file with an object blanked out and written anew at the end, and where that object's stream then begins. */
  withStream(id: number, content: string): { file: Buffer; offset: number } {
    const head = `${id} 0 obj\n<<\n/Length ${content.length}\n>>\nstream\n`;
    const object = Buffer.from(`${head}${content}\nendstream\nendobj\n`, "latin1");
    const ending = Buffer.from(`startxref\n${this.#table + object.length}\n%%EOF`);
    const table = this.bytes.subarray(this.#table, this.bytes.lastIndexOf("startxref"));
    const file = Buffer.concat([this.bytes.subarray(0, this.#table), object, table, ending]);
    const [start, end] = this.extent(id);
    file.fill("\n", start, end + "\nendstream\nendobj\n".length);
    file.write(`${this.#table}`.padStart(10, "0"), this.#row(id) + object.length, "latin1");
    return { file, offset: this.#table + head.length };
  }

  #row(id: number): number {
    return this.bytes.indexOf("\n", this.#table + "xref\n".length) + 1 + id * 20;
  }

  #offset(id: number): number {
    return Number(this.bytes.toString("latin1", this.#row(id), this.#row(id) + 10));
  }
}
