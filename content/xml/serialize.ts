import { type Escapes, Utf8Writer } from "./bytes.ts";
import { NS, splitAttributeKey } from "./namespaces.ts";
import type { XmlElement, XmlNode } from "./tree.ts";

export interface SerializeOptions {
  /** Prefixes to declare on the top element and use below it, such as `{ m: NS.mathml }`. */
  prefixes?: Readonly<Record<string, string>>;
  /** The default namespace round the output, which then needs no declaration: `NS.xhtml` for a fragment of a page. */
  context?: string;
}

const VOID_ELEMENTS = new Set("area base br col embed hr img input link meta param source track wbr".split(" "));
const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const escaped = (character: string): string => ESCAPES[character] as string;
const escapesOf = (characters: string): Escapes =>
  Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).map((character) =>
    characters.includes(character) ? escaped(character) : undefined,
  );
const [AS_IT_IS, IN_TEXT, IN_ATTRIBUTE] = [escapesOf(""), escapesOf("&<>\r"), escapesOf('&<>"\t\n\r')];
const [NEWLINE, SPACE, QUOTE, SLASH, COLON, LESS, EQUALS, GREATER] = [10, 32, 34, 47, 58, 60, 61, 62];

export function escapeText(text: string): string {
  return /[&<>\r]/.test(text) ? text.replace(/[&<>\r]/g, escaped) : text;
}

export function escapeAttribute(text: string): string {
  return /[&<>"\t\n\r]/.test(text) ? text.replace(/[&<>"\t\n\r]/g, escaped) : text;
}

/** Writes XML that an HTML parser reads the same way: of XHTML's elements, only the void ones close themselves. */
export function serialize(content: XmlNode | readonly XmlNode[], options: SerializeOptions = {}): string {
  const writer = new Writer(options.prefixes ?? {});
  for (const node of "kind" in content ? [content] : content) writer.write(node, options.context ?? "", true);
  return writer.out.finish().toString();
}

/** The same as the bytes of a file: in UTF-8, and with a line end after it. */
export function serializeFile(root: XmlElement, options: SerializeOptions = {}): Buffer {
  const writer = new Writer(options.prefixes ?? {});
  writer.write(root, options.context ?? "", true);
  writer.out.ascii(NEWLINE);
  return writer.out.finish();
}

/** The markup inside an element, without a declaration of the element's own namespace. */
export function innerXml(element: XmlElement): string {
  return serialize(element.children, { context: element.ns });
}

class Writer {
  readonly out = new Utf8Writer();
  private readonly prefixOf: Map<string, string>;

  constructor(prefixes: Readonly<Record<string, string>>) {
    this.prefixOf = new Map(Object.entries(prefixes).map(([prefix, uri]) => [uri, prefix]));
  }

  write(node: XmlNode, defaultNs: string, top: boolean): void {
    if (node.kind === "text") this.out.text(node.value, IN_TEXT);
    else if (node.kind === "element") this.writeElement(node, defaultNs, top);
    else if (node.kind === "comment") this.out.text(`<!--${node.value.replace(/-(?=-|$)/g, "- ")}-->`, AS_IT_IS);
    else this.out.text(`<?${node.target}${node.value ? ` ${node.value}` : ""}?>`, AS_IT_IS);
  }

  private writeElement({ name, ns, attributeList, children }: XmlElement, outerNs: string, top: boolean): void {
    const { out } = this;
    const prefix = ns === outerNs ? undefined : this.prefixOf.get(ns);
    const defaultNs = prefix ? outerNs : ns;
    out.ascii(LESS);
    this.writeName(prefix, name);
    if (defaultNs !== outerNs) this.writeAttribute("xmlns", defaultNs);
    if (top) for (const [uri, declared] of this.prefixOf) this.writeAttribute(`xmlns:${declared}`, uri);
    if (attributeList.length > 0) this.writeAttributes(attributeList);
    if (children.length === 0 && (ns !== NS.xhtml || VOID_ELEMENTS.has(name))) out.ascii(SLASH);
    else {
      out.ascii(GREATER);
      for (let i = 0; i < children.length; i++) this.write(children[i] as XmlNode, defaultNs, false);
      out.ascii(LESS);
      out.ascii(SLASH);
      this.writeName(prefix, name);
    }
    out.ascii(GREATER);
  }

  private writeName(prefix: string | undefined, name: string): void {
    if (prefix) {
      this.out.text(prefix, AS_IT_IS);
      this.out.ascii(COLON);
    }
    this.out.text(name, AS_IT_IS);
  }

  private writeAttributes(list: readonly string[]): void {
    let declaredHere: Set<string> | undefined;
    for (let i = 0; i < list.length; i += 2) {
      let name = list[i] as string;
      if (name.includes(":") || name.startsWith("{")) {
        const { uri, local, prefix: usual = `ns${i / 2}` } = splitAttributeKey(name);
        const prefix = this.prefixOf.get(uri) ?? usual;
        if (uri !== NS.xml && !this.prefixOf.has(uri) && !declaredHere?.has(uri + prefix)) {
          declaredHere = (declaredHere ?? new Set<string>()).add(uri + prefix);
          this.writeAttribute(`xmlns:${prefix}`, uri);
        }
        name = `${prefix}:${local}`;
      }
      this.writeAttribute(name, list[i + 1] as string);
    }
  }

  private writeAttribute(name: string, value: string): void {
    const { out } = this;
    out.ascii(SPACE);
    out.text(name, AS_IT_IS);
    out.ascii(EQUALS);
    out.ascii(QUOTE);
    out.text(value, IN_ATTRIBUTE);
    out.ascii(QUOTE);
  }
}
