import { escapeAttribute, type Position, SourceText, type XmlElement, XmlInstruction } from "../../xml/index.ts";

const SHIFTS = "nisaba-shifts";
const ATTRIBUTE = /\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')/y;
const TAG_NAME = /<([^\s/>]+)/y;

/**
 * Changes the text of a parsed file and leaves the rest as its author wrote it. No line moves. Where columns move, an
 * instruction at the end of the root element says how, so that `restorePositions` can undo it.
 */
export class Rewrite {
  readonly #source: SourceText;
  readonly #edits: { start: number; end: number; text: string }[] = [];

  constructor(root: XmlElement) {
    if (!root.source) throw new Error("Only a tree that was parsed can be rewritten.");
    this.#source = root.source;
    // The result is written as UTF-8, whatever the file was.
    const declared = /^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])([^"']*)/.exec(this.#source.text);
    const [whole = "", before = "", encoding = "utf-8"] = declared ?? [];
    if (encoding.toLowerCase() !== "utf-8") this.replace(before.length, whole.length, "UTF-8");
  }

  setAttribute(element: XmlElement, name: string, value: string): void {
    const { attributes, end } = this.#startTag(element);
    const [from, to] = attributes.get(name) ?? [end, end];
    this.replace(from, to, `${from === to ? ` ${name}=` : ""}"${escapeAttribute(value)}"`);
  }

  removeAttribute(element: XmlElement, name: string): void {
    const [from, to] = this.#startTag(element).attributes.get(name) ?? [];
    if (from && to) this.replace(this.#source.text.lastIndexOf(name, from - name.length), to, "");
  }

  /** Puts markup at the start of an element that has an end tag. */
  prepend(element: XmlElement, markup: string): void {
    const start = this.#source.text.indexOf(">", this.#startTag(element).end) + 1;
    this.replace(start, start, markup);
  }

  /** Removes an element that holds no other of its name. */
  remove(element: XmlElement): void {
    const { text } = this.#source;
    const { name, end } = this.#startTag(element);
    const close = text.indexOf(">", end);
    const last = text[close - 1] === "/" ? close : text.indexOf(">", text.indexOf(`</${name}`, close));
    this.replace(element.offset, last + 1, "");
  }

  toString(): string {
    const { text, shifts } = this.applied();
    const end = text.length - (this.#source.text.length - this.#rootEnd());
    return `${text.slice(0, end)}<?${SHIFTS} ${shifts.map((shift) => shift.join(":")).join(" ")}?>${text.slice(end)}`;
  }

  /** The new text, and for each edit the line, the new column and the old column of what follows it. */
  applied(): { text: string; shifts: [number, number, number][] } {
    const { text } = this.#source;
    const shifts: [number, number, number][] = [];
    let [result, copied, line, shift] = ["", 0, 0, 0];
    for (const edit of this.#edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      const [from, to] = [this.#source.positionAt(edit.start), this.#source.positionAt(edit.end)];
      const newlines = to.line - from.line;
      result += text.slice(copied, edit.start) + edit.text + "\n".repeat(newlines);
      const column = newlines > 0 ? 1 : from.column + (from.line === line ? shift : 0) + edit.text.length;
      [copied, line, shift] = [edit.end, to.line, column - to.column];
      shifts.push([line, column, to.column]);
    }
    return { text: result + text.slice(copied), shifts };
  }

  /** The new text must have no line end. */
  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** Comments and instructions may follow the root element, and may hold what looks like an end tag. */
  #rootEnd(): number {
    const { text } = this.#source;
    let end = text.trimEnd().length;
    for (;;) {
      const opening = text.endsWith("-->", end) ? "<!--" : text.endsWith("?>", end) && "<?";
      if (!opening) return text.lastIndexOf("</", end - 1);
      end = text.slice(0, text.lastIndexOf(opening, end - 1)).trimEnd().length;
    }
  }

  /** Where each value stands, quotes included, and where the attributes end. */
  #startTag(element: XmlElement): { name: string; attributes: Map<string, [number, number]>; end: number } {
    const { text } = this.#source;
    TAG_NAME.lastIndex = element.offset;
    const name = TAG_NAME.exec(text)?.[1] ?? "";
    const attributes = new Map<string, [number, number]>();
    let end = TAG_NAME.lastIndex;
    ATTRIBUTE.lastIndex = end;
    for (let found = ATTRIBUTE.exec(text); found; found = ATTRIBUTE.exec(text)) {
      end = ATTRIBUTE.lastIndex;
      attributes.set(found[1] ?? "", [end - (found[2]?.length ?? 0), end]);
    }
    return { name, attributes, end };
  }
}

/** Makes the elements of a rewritten file report the positions that they have in the author's. */
export function restorePositions(root: XmlElement): void {
  const note = root.children.at(-1);
  if (!(note instanceof XmlInstruction) || note.target !== SHIFTS || !root.source) return;
  note.remove();
  const source = new ShiftedText(root.source, note.value);
  root.source = source;
  root.walk((element) => {
    element.source = source;
  });
}

class ShiftedText extends SourceText {
  readonly #shifts = new Map<number, { column: number; original: number }[]>();

  constructor({ file, text }: SourceText, shifts: string) {
    super(file, text);
    for (const shift of shifts.split(" ")) {
      const [line = 0, column = 0, original = 0] = shift.split(":").map(Number);
      if (!this.#shifts.get(line)?.push({ column, original })) this.#shifts.set(line, [{ column, original }]);
    }
  }

  override positionAt(offset: number): Position {
    const position = super.positionAt(offset);
    const shift = this.#shifts.get(position.line)?.findLast(({ column }) => column <= position.column);
    if (shift) position.column += shift.original - shift.column;
    return position;
  }
}
