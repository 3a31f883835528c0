/** A place in a file. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** The text that a tree was parsed from. Elements keep offsets into it, and lines are counted only on demand. */
export class SourceText {
  #lineStarts: number[] | undefined;
  #text: string | (() => string);

  constructor(
    readonly file: string,
    text: string | (() => string),
  ) {
    this.#text = text;
  }

  get text(): string {
    if (typeof this.#text !== "string") this.#text = this.#text();
    return this.#text;
  }

  positionAt(offset: number): Position {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (starts[low] as number) + 1 };
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    const { text } = this;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    this.#lineStarts = starts;
    return starts;
  }
}

/** Text that is not well-formed XML, or that we refuse to read. */
export class XmlError extends Error {
  override name = "XmlError";

  constructor(
    readonly reason: string,
    readonly position: Position,
    readonly hint?: string,
  ) {
    super(`${position.file}:${position.line}:${position.column}: ${reason}`);
  }
}
