const CHUNK = 16_384;

/** A text's UTF-8, with a character for each byte. */
export function toBytes(text: string): string {
  return /[^\0-\x7F]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/**
 * Collects strings whose characters stand for bytes. They are joined a few thousand at a time: so they die young, and
 * are copied by V8's own code, which is several times as fast as a loop over their characters.
 */
export class ByteWriter {
  #bytes: Buffer | undefined;
  #length = 0;
  #chunk = "";

  add(bytes: string): void {
    this.#chunk += bytes;
    if (this.#chunk.length > CHUNK) this.#flush();
  }

  get length(): number {
    return this.#length + this.#chunk.length;
  }

  finish(): Buffer {
    return this.#bytes ? this.#flush().subarray(0, this.#length) : Buffer.from(this.#chunk, "latin1");
  }

  #flush(): Buffer {
    const needed = this.#length + this.#chunk.length;
    if (!this.#bytes || needed > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(needed * 4);
      this.#bytes?.copy(larger, 0, 0, this.#length);
      this.#bytes = larger;
    }
    this.#length += this.#bytes.write(this.#chunk, this.#length, "latin1");
    this.#chunk = "";
    return this.#bytes;
  }
}
