import { sourceOf } from "./decode.ts";
import { attributeKey, NS } from "./namespaces.ts";
import { expandReferences } from "./references.ts";
import { startOfRest, type Unwanted } from "./skip.ts";
import { type SourceText, XmlError } from "./source.ts";
import { XmlComment, XmlElement, XmlInstruction, type XmlNode, XmlText } from "./tree.ts";

/** Far above any real book, and low enough for recursive code to walk the tree. */
export const MAX_DEPTH = 400;

/**
 * Parses a whole XML document strictly, and returns its root element. Throws an `XmlError` at the first fault.
 * `npm run bench:xml` measures it against saxes, and the tests hold it to libxml2's verdicts.
 */
export function parseXml(input: string | Uint8Array, file = "(text)"): XmlElement {
  return new Parser(sourceOf(input, file)).parse();
}

/** For a document that is known to be well-formed. The elements that `isUnwanted` picks stay empty and unread. */
export function parseInPart(input: string | Uint8Array, file: string, isUnwanted: Unwanted): XmlElement {
  return new Parser(sourceOf(input, file), isUnwanted).parse();
}

/** As strict as `parseXml`, but it keeps no text, and no MathML that has no attribute in it: half of a book's nodes. */
export function parseElements(input: Uint8Array, file: string): XmlElement {
  return new Parser(sourceOf(input, file), undefined, true).parse();
}

/** Parses markup that may have several top-level nodes. It is XHTML, and the prefix `m` is MathML. */
export function parseFragment(markup: string, file = "(markup)"): XmlNode[] {
  const declarations = `xmlns="${NS.xhtml}" xmlns:m="${NS.mathml}" xmlns:epub="${NS.epub}"`;
  return parseXml(`<fragment ${declarations}>${markup}</fragment>`, file).takeChildren();
}

interface Name {
  whole: string;
  prefix: string;
  local: string;
  /** Whether, as an attribute, it declares a namespace or is in one. */
  namespaced: boolean;
}

type Scope = ReadonlyMap<string, string>;

const NAME_START =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uFFFD";
const NAME_PART = `[${NAME_START}](?:[-.\\d\\xB7${NAME_START}]|[\\u0300-\\u036F])*`;
const QUALIFIED_NAME = new RegExp(`^(?:(${NAME_PART}):)?(${NAME_PART})$`);
const FORBIDDEN_CHARACTER = /[^\t\n\x20-\uFFFD]/;
const DOCTYPE = /<!DOCTYPE\s(?:[^>["']|"[^"]*"|'[^']*')*(>|\[\s*\]\s*>|\[)/y;
const [TAB, NEWLINE, SPACE, BANG, SLASH, LESS, EQUALS, GREATER, QUESTION] = [9, 10, 32, 33, 47, 60, 61, 62, 63];

// Most of the time goes into names, so each is checked once and then found by a hash of its characters.
const knownNames = new Array<Name | undefined>(4096).fill(undefined);

class Parser {
  private readonly text: string;
  private at = 0;
  private root: XmlElement | undefined;
  private open: XmlElement | undefined;
  private scope: Scope = new Map([["xml", NS.xml]]);
  private readonly openNames: string[] = [];
  private readonly outerScopes: Scope[] = [];
  /** The children of all open elements. Each element takes its own at its end tag, in a list of the exact size. */
  private readonly pending: XmlNode[] = [];
  private readonly firstChildren: number[] = [];
  /** The attributes of the tag being read. Its element gets a copy of the exact size. */
  private readonly written: string[] = [];
  private nextAmpersand = -1;

  constructor(
    private readonly source: SourceText,
    private readonly isUnwanted?: Unwanted,
    private readonly elementsOnly = false,
  ) {
    this.text = source.text;
  }

  parse(): XmlElement {
    const { text } = this;
    this.checkCharacters();
    const sectionEnds = text.includes("]]>");
    while (this.at < text.length) {
      if (text.charCodeAt(this.at) !== LESS) {
        this.readText(sectionEnds);
        continue;
      }
      const next = text.charCodeAt(this.at + 1);
      if (next === SLASH) this.readEndTag();
      else if (next === BANG) this.readDeclaration();
      else if (next === QUESTION) this.readInstruction();
      else this.readStartTag();
    }
    if (this.open) {
      const name = this.openNames.at(-1);
      this.fail(`<${name}> is never closed.`, this.open.offset, `Add </${name}> where it ends.`);
    }
    return this.root ?? this.fail("The file holds no XML element.", 0);
  }

  private readonly fail: (reason: string, offset: number, hint?: string) => never = (reason, offset, hint) => {
    throw new XmlError(reason, this.source.positionAt(offset), hint);
  };

  private checkCharacters(): void {
    const found = FORBIDDEN_CHARACTER.exec(this.text);
    if (!found) return;
    const code = found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    this.fail(`The invisible character U+${code} is not allowed in XML.`, found.index, "Delete it.");
  }

  private add(node: XmlNode): void {
    if (!this.open) return;
    node.parent = this.open;
    this.pending.push(node);
  }

  private expanded(raw: string, start: number): string {
    if (this.nextAmpersand < start) {
      const found = this.text.indexOf("&", start);
      this.nextAmpersand = found < 0 ? this.text.length : found;
    }
    return this.nextAmpersand < start + raw.length ? expandReferences(raw, start, this.fail) : raw;
  }

  private readText(sectionEnds: boolean): void {
    const start = this.at;
    const end = this.text.indexOf("<", start);
    this.at = end < 0 ? this.text.length : end;
    const raw = this.text.slice(start, this.at);
    if (!this.open) {
      const stray = raw.search(/[^ \t\n]/);
      if (stray >= 0) this.fail("Text stands outside the root element.", start + stray);
    } else if (sectionEnds && raw.includes("]]>")) {
      this.fail('"]]>" may not stand in text.', start + raw.indexOf("]]>"), 'Write "]]&gt;".');
    }
    const value = this.expanded(raw, start);
    if (!this.elementsOnly) this.add(new XmlText(value));
  }

  private readName(): Name {
    const { text, at: start } = this;
    let end = start;
    let hash = 0;
    for (
      let c = text.charCodeAt(end);
      c > QUESTION || (c > SPACE && c < LESS && c !== SLASH);
      c = text.charCodeAt(++end)
    ) {
      hash = (hash * 31 + c) & 4095;
    }
    this.at = end;
    const known = knownNames[hash];
    if (known?.whole.length === end - start && text.startsWith(known.whole, start)) return known;
    const whole = text.slice(start, end);
    const parts = QUALIFIED_NAME.exec(whole);
    if (!parts) {
      const reason = whole ? `"${whole.slice(0, 30)}" is not a valid name.` : "A name is missing here.";
      this.fail(
        reason,
        start,
        'If this is text and not a tag, write "&lt;" for "<". Else check the quotes in the tag.',
      );
    }
    const prefix = parts[1] ?? "";
    const namespaced = prefix !== "" || whole === "xmlns";
    const name = { whole: interned(whole), prefix, local: interned(parts[2] as string), namespaced };
    knownNames[hash] = name;
    return name;
  }

  /** Returns the character after the white space. */
  private skipSpace(): number {
    let c = this.text.charCodeAt(this.at);
    while (c === SPACE || c === NEWLINE || c === TAB) c = this.text.charCodeAt(++this.at);
    return c;
  }

  private readStartTag(): void {
    const start = this.at++;
    const name = this.readName();
    const outerScope = this.scope;
    const element = new XmlElement(name.local, "", this.readAttributes(name, start));
    element.ns = this.namespaceOf(name.prefix, start);
    element.source = this.source;
    element.offset = start;
    if (!this.open && this.root) this.fail(`<${name.whole}> stands after the end of the root element.`, start);
    this.root ??= element;
    this.add(element);
    if (this.text.charCodeAt(this.at++) === SLASH) {
      if (this.text.charCodeAt(this.at++) !== GREATER) this.fail('">" must follow "/" in a tag.', this.at - 1);
      this.scope = outerScope;
      return;
    }
    if (this.openNames.push(name.whole) > MAX_DEPTH) this.fail(`Elements nest more than ${MAX_DEPTH} deep.`, start);
    this.outerScopes.push(outerScope);
    this.firstChildren.push(this.pending.length);
    this.open = element;
    if (this.isUnwanted) this.at = startOfRest(this.text, name.whole, this.at, element, this.isUnwanted);
  }

  private readAttributes(tag: Name, tagStart: number): string[] | undefined {
    const { written } = this;
    let count = 0;
    let namespaced = false;
    for (;;) {
      const previousEnd = this.at;
      const c = this.skipSpace();
      if (c === GREATER || c === SLASH) break;
      if (c === LESS || Number.isNaN(c)) this.fail(`The tag <${tag.whole} has no closing ">".`, tagStart);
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
    if (this.skipSpace() !== EQUALS)
      this.fail(`The attribute "${name.whole}" has no value.`, nameStart, valueHint(name));
    this.at++;
    this.skipSpace();
    const quote = this.text[this.at];
    if (quote !== '"' && quote !== "'")
      this.fail(`The value of "${name.whole}" needs straight quotes.`, this.at, valueHint(name));
    const start = this.at + 1;
    const end = this.text.indexOf(quote, start);
    if (end < 0) this.fail(`The value of "${name.whole}" has no closing quote.`, this.at, valueHint(name));
    this.at = end + 1;
    const raw = this.text.slice(start, end);
    if (!/[<\t\n]/.test(raw)) return this.expanded(raw, start);
    if (raw.includes("<")) {
      const reason = `The value of "${name.whole}" holds a "<".`;
      this.fail(reason, start + raw.indexOf("<"), 'Write "&lt;", or add the closing quote if it is missing.');
    }
    return this.expanded(raw.replace(/[\t\n]/g, " "), start);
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
    const start = this.at;
    this.at += 2;
    const name = this.readName().whole;
    const element = this.open ?? this.fail(`</${name}> closes nothing.`, start);
    const expected = this.openNames.pop();
    if (name !== expected) {
      const { line } = this.source.positionAt(element.offset);
      const reason = `</${name}> stands where <${expected}> from line ${line} is still open.`;
      this.fail(reason, start, `Close it with </${expected}> first, or correct the name.`);
    }
    if (this.skipSpace() !== GREATER) this.fail(`The tag </${name} has no closing ">".`, start);
    this.at++;
    element.children = this.pending.splice(this.firstChildren.pop() as number);
    this.scope = this.outerScopes.pop() as Scope;
    this.open = element.parent;
    if (this.elementsOnly && element.ns === NS.mathml && element.attributeList.length + element.children.length === 0)
      this.pending.pop();
  }

  private readUntil(opening: string, closing: string): string {
    const start = this.at + opening.length;
    const end = this.text.indexOf(closing, start);
    if (end < 0) this.fail(`"${opening}" has no closing "${closing}".`, this.at);
    this.at = end + closing.length;
    return this.text.slice(start, end);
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

/** V8 keeps one copy of each property key, and compares such strings by address. */
function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0] as string;
}
