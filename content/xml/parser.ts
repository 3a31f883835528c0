import { hintForOpenElement } from "./html-hints.ts";
import { Input } from "./input.ts";
import { interned, type Name, nameAt, QUALIFIED_NAME, standsAt } from "./names.ts";
import { attributeKey, NS } from "./namespaces.ts";
import { endOfText, endOfValue, PlainContent } from "./plain.ts";
import { expandReferences } from "./references.ts";
import { startOfRest, type Unwanted } from "./skip.ts";
import { XmlComment, XmlElement, XmlInstruction, type XmlNode, XmlText } from "./tree.ts";
import { LazyElement, type ReadMarkup, UnreadRun } from "./unread.ts";
import type { Watch } from "./watch.ts";

/** Far above any real book, and low enough for recursive code to walk the tree. */
export const MAX_DEPTH = 400;

/** What the parser may pass over. See sparse.ts. */
export interface Omission {
  /** The names that it must stop for. */
  elements: Uint8Array;
  attributes: Uint8Array;
  within(element: XmlElement, inherited: boolean): boolean;
  keepsRuns?: boolean;
  lazy?: { name: string; read: ReadMarkup };
  isUnwanted?: Unwanted;
  watch?: Watch;
}

type Scope = ReadonlyMap<string, string>;

const DOCTYPE = /<!DOCTYPE\s(?:[^>["']|"[^"]*"|'[^']*')*(>|\[\s*\]\s*>|\[)/y;
const [TAB, NEWLINE, SPACE, BANG, QUOTE, APOSTROPHE] = [9, 10, 32, 33, 34, 39];
const [SLASH, LESS, EQUALS, GREATER, QUESTION] = [47, 60, 61, 62, 63];
/** Stands in until an element's end tag gives it a list of its own. */
const CHILDREN_TO_COME: XmlNode[] = [];

export class Parser {
  private readonly input: Input;
  private readonly bytes: Uint8Array;
  private readonly text: string;
  private readonly plain: PlainContent | undefined;
  private at = 0;
  private root: XmlElement | undefined;
  private open: XmlElement | undefined;
  private scope: Scope = new Map([["xml", NS.xml]]);
  /** Whether plain content is passed over in the open element. */
  private sparse = false;
  private readonly openNames: Name[] = [];
  private readonly outerScopes: Scope[] = [];
  private readonly outerSparse: boolean[] = [];
  /** The children of all open elements. Each element takes its own at its end tag, in a list of the exact size. */
  private readonly pending: XmlNode[] = [];
  private pendingCount = 0;
  private readonly firstChildren: number[] = [];
  /** The attributes of the tag being read. Its element gets a copy of the exact size. */
  private readonly written: string[] = [];

  constructor(
    input: string | Uint8Array,
    file: string,
    private readonly omission?: Omission,
  ) {
    this.input = new Input(input, file);
    this.bytes = this.input.bytes;
    this.text = this.input.text;
    this.plain = omission && new PlainContent(this.bytes, omission.elements, omission.attributes);
  }

  parse(): XmlElement {
    while (this.at < this.bytes.length) this.readNext();
    if (this.open) {
      const name = this.openNames.at(-1)?.whole;
      this.input.fail(`<${name}> is never closed.`, this.open.offset, `Add </${name}> where it ends.`);
    }
    return this.root ?? this.fail("The file holds no XML element.", 0);
  }

  private readNext(): void {
    const { bytes } = this;
    if (this.sparse) this.passOverRun();
    if (bytes[this.at] !== LESS) this.readText();
    else if (bytes[this.at + 1] === SLASH) this.readEndTag();
    else if (bytes[this.at + 1] === BANG) this.readDeclaration();
    else if (bytes[this.at + 1] === QUESTION) this.readInstruction();
    else this.readStartTag();
  }

  private fail(reason: string, offset: number, hint?: string): never {
    return this.input.fail(reason, this.input.characterOffset(offset), hint);
  }

  private add(node: XmlNode): void {
    if (!this.open) return;
    node.parent = this.open;
    this.pending[this.pendingCount++] = node;
  }

  private addText(value: string, start: number): void {
    this.add(this.omission?.watch?.text(value, start, this.at) ?? new XmlText(value));
  }

  /** `raw` is the text that begins at `start`. */
  private expanded(raw: string, start: number): string {
    if (!raw.includes("&")) return raw;
    return expandReferences(raw, this.input.characterOffset(start), (...fault) => this.input.fail(...fault));
  }

  private endOfPlainContent({ lead }: Name, ns: string): number {
    return this.plain?.end(this.at, lead, MAX_DEPTH - this.openNames.length, ns !== NS.xhtml) ?? this.at;
  }

  private passOverRun(): void {
    const name = this.openNames[this.openNames.length - 1] as Name;
    const start = this.at;
    this.at = this.endOfPlainContent(name, (this.open as XmlElement).ns);
    if (this.omission?.keepsRuns && this.at > start)
      this.add(new UnreadRun(this.text.slice(start, this.at), name.lead, this.omission.watch?.origin(start, this.at)));
  }

  private readText(): void {
    const { text, at: start } = this;
    this.at = endOfText(this.bytes, start);
    if (this.open && this.bytes[this.at] === LESS) {
      this.addText(text.slice(start, this.at), start);
      return;
    }
    const next = text.indexOf("<", this.at);
    this.at = next < 0 ? text.length : next;
    const stray = this.open ? -1 : text.slice(start, this.at).search(/[^ \t\n]/);
    if (stray >= 0) this.fail("Text stands outside the root element.", start + stray);
    // A run that was passed over may have ended in the brackets.
    const sectionEnd = text.slice(start - 2, this.at).indexOf("]]>", text[start - 1] === ">" ? 2 : 0);
    if (sectionEnd >= 0 && this.open)
      this.fail('"]]>" may not stand in text.', start - 2 + sectionEnd, 'Write "]]&gt;".');
    this.addText(this.expanded(this.input.decode(start, this.at), start), start);
  }

  private readName(): Name {
    const name = nameAt(this.input, this.at);
    this.at += name.bytes.length;
    return name;
  }

  /** Returns the byte after the white space, or nothing at the end of the file. */
  private skipSpace(): number | undefined {
    let c = this.bytes[this.at];
    while (c === SPACE || c === NEWLINE || c === TAB) c = this.bytes[++this.at];
    return c;
  }

  private readStartTag(): void {
    const { bytes, input, omission } = this;
    const start = this.at++;
    const offset = input.characterOffset(start);
    const name = this.readName();
    const outerScope = this.scope;
    const attributes = bytes[this.at] === GREATER ? undefined : this.readAttributes(name, start);
    const inherits = outerScope === this.scope && name.prefix === this.openNames[this.openNames.length - 1]?.prefix;
    const ns = inherits && this.open ? this.open.ns : this.namespaceOf(name.prefix, start);
    const isEmpty = bytes[this.at++] === SLASH;
    const element =
      omission?.lazy?.name === name.local && ns === NS.mathml
        ? new LazyElement(name.local, ns, attributes)
        : new XmlElement(name.local, ns, attributes, isEmpty ? [] : CHILDREN_TO_COME);
    element.source = input.source;
    element.offset = offset;
    if (!this.open && this.root) this.fail(`<${name.whole}> stands after the end of the root element.`, start);
    this.root ??= element;
    this.add(element);
    if (isEmpty) {
      if (bytes[this.at++] !== GREATER) this.fail('">" must follow "/" in a tag.', this.at - 1);
      this.scope = outerScope;
      return;
    }
    if (this.openNames.push(name) > MAX_DEPTH) this.fail(`Elements nest more than ${MAX_DEPTH} deep.`, start);
    this.outerScopes.push(outerScope);
    this.firstChildren.push(this.pendingCount);
    this.open = element;
    if (omission) this.omitIn(element, name, omission);
  }

  private omitIn(element: XmlElement, name: Name, { within, lazy, isUnwanted, watch }: Omission): void {
    this.outerSparse.push(this.sparse);
    this.sparse = within(element, this.sparse);
    if (isUnwanted?.(element)) this.at = startOfRest(this.text, this.at, name.whole);
    if (!lazy || !(element instanceof LazyElement)) return;
    const end = this.endOfPlainContent(name, element.ns);
    if (end === this.at || !this.text.startsWith("</", end)) return;
    element.holdUnread(
      { bytes: this.text.slice(this.at, end), prefix: name.lead, origin: watch?.origin(this.at, end) },
      lazy.read,
    );
    this.at = end;
  }

  private readAttributes(tag: Name, tagStart: number): string[] | undefined {
    const { written } = this;
    let count = 0;
    let namespaced = false;
    for (;;) {
      const previousEnd = this.at;
      const c = this.skipSpace();
      if (c === GREATER || c === SLASH) break;
      if (c === LESS || c === undefined) this.fail(`The tag <${tag.whole} has no closing ">".`, tagStart);
      const start = this.at;
      const name = this.readName();
      if (start === previousEnd) this.fail("A space is missing before this attribute.", start);
      count = this.addAttribute(written, count, name.whole, this.readValue(name, start), start);
      namespaced ||= name.namespaced;
    }
    if (count === 0) return undefined;
    return namespaced ? this.resolveNamespaces(written.slice(0, count), tagStart) : written.slice(0, count);
  }

  /** Puts an attribute after the first `count` entries of the list, and returns the new count. */
  private addAttribute(list: string[], count: number, name: string, value: string, offset: number): number {
    for (let i = 0; i < count; i += 2) {
      if (list[i] === name) this.fail(`The attribute "${name}" is given twice.`, offset, "Keep one of them.");
    }
    if (count >= 2000) this.fail("The tag has more than 1,000 attributes.", offset);
    list[count] = name;
    list[count + 1] = value;
    return count + 2;
  }

  private readValue(name: Name, nameStart: number): string {
    const { bytes, text } = this;
    if (this.skipSpace() !== EQUALS)
      this.fail(`The attribute "${name.whole}" has no value.`, nameStart, valueHint(name));
    this.at++;
    const quote = this.skipSpace();
    if (quote !== QUOTE && quote !== APOSTROPHE)
      this.fail(`The value of "${name.whole}" needs straight quotes.`, this.at, valueHint(name));
    const start = this.at + 1;
    const plainEnd = quote === QUOTE ? endOfValue(bytes, start) : start;
    const end = bytes[plainEnd] === quote ? plainEnd : bytes.indexOf(quote, plainEnd);
    if (end < 0) this.fail(`The value of "${name.whole}" has no closing quote.`, this.at, valueHint(name));
    this.at = end + 1;
    const raw = text.slice(start, end);
    if (end === plainEnd) return raw;
    if (raw.includes("<")) {
      const reason = `The value of "${name.whole}" holds a "<".`;
      this.fail(reason, start + raw.indexOf("<"), 'Write "&lt;", or add the closing quote if it is missing.');
    }
    return this.expanded(this.input.decode(start, end).replace(/[\t\n]/g, " "), start);
  }

  private resolveNamespaces(written: string[], offset: number): string[] {
    const declared: [string, string][] = [];
    const others: [string, string][] = [];
    for (let i = 0; i < written.length; i += 2) {
      const [name, value] = [written[i] as string, written[i + 1] as string];
      if (name !== "xmlns" && !name.startsWith("xmlns:")) others.push([name, value]);
      else if (value === "" && name !== "xmlns") this.fail(`"${name}" names no namespace.`, offset);
      else declared.push([name.slice(6), interned(value)]);
    }
    if (declared.length > 0) this.scope = new Map([...this.scope, ...declared]);
    if (this.scope.size > 1000) this.fail("More than 1,000 namespace prefixes are declared.", offset);
    const list: string[] = [];
    for (const [name, value] of others) {
      const colon = name.indexOf(":");
      const uri = colon < 0 ? "" : this.namespaceOf(name.slice(0, colon), offset);
      this.addAttribute(list, list.length, attributeKey(uri, name.slice(colon + 1)), value, offset);
    }
    return list;
  }

  private namespaceOf(prefix: string, offset: number): string {
    const uri = this.scope.get(prefix);
    if (uri !== undefined || prefix === "") return uri ?? "";
    const usual = { m: NS.mathml, md: NS.mdml, col: NS.collxml, bib: NS.bibtexml }[prefix] ?? "…";
    this.fail(
      `The prefix "${prefix}:" is not declared.`,
      offset,
      `Add xmlns:${prefix}="${usual}" to the root element.`,
    );
  }

  private readEndTag(): void {
    const { bytes, at: start } = this;
    const expected = this.openNames.pop();
    const end = start + 2 + (expected?.bytes.length ?? 0);
    if (expected && bytes[end] === GREATER && standsAt(bytes, start + 2, expected)) this.at = end + 1;
    else this.readOddEndTag(expected);
    const element = this.open as XmlElement;
    const first = this.firstChildren.pop() as number;
    if (first < this.pendingCount || !(element instanceof LazyElement))
      element.children = this.pending.slice(first, this.pendingCount);
    this.pendingCount = first;
    this.scope = this.outerScopes.pop() as Scope;
    if (this.omission) this.sparse = this.outerSparse.pop() as boolean;
    this.open = element.parent;
  }

  private readOddEndTag(expected: Name | undefined): void {
    const start = this.at;
    this.at += 2;
    const name = this.readName().whole;
    if (!this.open || !expected) this.fail(`</${name}> closes nothing.`, start);
    if (name !== expected.whole) {
      const { line } = this.input.source.positionAt(this.open.offset);
      const reason = `</${name}> stands where <${expected.whole}> from line ${line} is still open.`;
      this.fail(reason, start, hintForOpenElement(expected.whole));
    }
    if (this.skipSpace() !== GREATER) this.fail(`The tag </${name} has no closing ">".`, start);
    this.at++;
  }

  private readUntil(opening: string, closing: string): string {
    const start = this.at + opening.length;
    const end = this.text.indexOf(closing, start);
    if (end < 0) this.fail(`"${opening}" has no closing "${closing}".`, this.at);
    this.at = end + closing.length;
    return this.input.decode(start, end);
  }

  private readDeclaration(): void {
    const { text, at: start } = this;
    if (text.startsWith("<!--", start)) {
      const comment = this.readUntil("<!--", "--");
      if (text.charCodeAt(this.at++) !== GREATER) this.fail('A comment may not hold "--".', this.at - 3);
      this.add(new XmlComment(comment));
    } else if (this.open && text.startsWith("<![CDATA[", start)) {
      this.add(new XmlText(this.readUntil("<![CDATA[", "]]>")));
    } else {
      DOCTYPE.lastIndex = start;
      const doctype = this.root ? null : DOCTYPE.exec(text);
      if (!doctype) this.fail('"<!" starts neither a comment nor a CDATA section.', start);
      if (doctype[1] === "[") {
        const hint = "Remove the DOCTYPE, and write out what each entity stands for.";
        this.fail("A DOCTYPE with declarations of its own, such as entities, is not allowed.", start, hint);
      }
      this.at = DOCTYPE.lastIndex;
      this.input.decode(start, this.at);
    }
  }

  private readInstruction(): void {
    const start = this.at;
    const [, target = "", value = ""] = /^([^ \t\n]*)[ \t\n]*(.*)$/s.exec(this.readUntil("<?", "?>")) ?? [];
    if (!QUALIFIED_NAME.test(target)) this.fail('A name must follow "<?".', start);
    if (target.toLowerCase() !== "xml") this.add(new XmlInstruction(target, value));
    else if (this.root) this.fail("The XML declaration must be the first thing in the file.", start);
  }
}

function valueHint(name: Name): string {
  return `Write it as ${name.whole}="…".`;
}
