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
  return writer.finish();
}

/** The markup inside an element, without a declaration of the element's own namespace. */
export function innerXml(element: XmlElement): string {
  return serialize(element.children, { context: element.ns });
}

class Writer {
  private readonly chunks: string[] = [];
  private out = "";
  private readonly prefixOf: Map<string, string>;

  constructor(prefixes: Readonly<Record<string, string>>) {
    this.prefixOf = new Map(Object.entries(prefixes).map(([prefix, uri]) => [uri, prefix]));
  }

  finish(): string {
    return this.chunks.join("") + this.out;
  }

  write(node: XmlNode, defaultNs: string, top: boolean): void {
    if (node.kind === "text") this.out += escapeText(node.value);
    else if (node.kind === "element") this.writeElement(node, defaultNs, top);
    else if (node.kind === "comment") this.out += `<!--${node.value.replace(/-(?=-|$)/g, "- ")}-->`;
    else this.out += `<?${node.target}${node.value ? ` ${node.value}` : ""}?>`;
  }

  private writeElement(element: XmlElement, outerNs: string, top: boolean): void {
    const prefix = element.ns === outerNs ? undefined : this.prefixOf.get(element.ns);
    const name = prefix ? `${prefix}:${element.name}` : element.name;
    const defaultNs = prefix ? outerNs : element.ns;
    this.out += `<${name}`;
    if (defaultNs !== outerNs) this.out += ` xmlns="${escapeAttribute(defaultNs)}"`;
    if (top) for (const [uri, declared] of this.prefixOf) this.out += ` xmlns:${declared}="${escapeAttribute(uri)}"`;
    if (element.attributeList.length > 0) this.writeAttributes(element.attributeList);
    if (element.children.length === 0 && (element.ns !== NS.xhtml || VOID_ELEMENTS.has(element.name))) {
      this.out += "/>";
      return;
    }
    this.out += ">";
    for (const child of element.children) this.write(child, defaultNs, false);
    this.out += `</${name}>`;
    if (this.out.length > 16_384) this.flush();
  }

  private flush(): void {
    // Reading a character makes V8 join the pieces now, while they are young and cheap to collect.
    this.out.charCodeAt(0);
    this.chunks.push(this.out);
    this.out = "";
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
          this.out += ` xmlns:${prefix}="${escapeAttribute(uri)}"`;
        }
        name = `${prefix}:${local}`;
      }
      this.out += ` ${name}="${escapeAttribute(list[i + 1] as string)}"`;
    }
  }
}
