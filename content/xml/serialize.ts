import { ByteWriter, toBytes } from "./bytes.ts";
import { NS, splitAttributeKey } from "./namespaces.ts";
import type { XmlElement, XmlNode } from "./tree.ts";
import { isUnread, type Markup, UnreadRun } from "./unread.ts";
import { type Marks, type Origin, WatchedText } from "./watch.ts";

export interface SerializeOptions {
  /** Prefixes to declare on the top element and use below it, such as `{ m: NS.mathml }`. */
  prefixes?: Readonly<Record<string, string>>;
  /** The default namespace round the output, which then needs no declaration: `NS.xhtml` for a fragment of a page. */
  context?: string;
}

export const VOID_ELEMENTS = new Set("area base br col embed hr img input link meta param source track wbr".split(" "));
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
  return writer.out.finish().toString();
}

/** The same as the bytes of a file: in UTF-8, and with a line end after it. */
export function serializeFile(root: XmlElement, options: SerializeOptions = {}, marks?: Marks): Buffer {
  const writer = new Writer(options.prefixes ?? {}, marks);
  writer.write(root, options.context ?? "", true);
  writer.out.add("\n");
  return writer.out.finish();
}

/** The markup inside an element, without a declaration of the element's own namespace. */
export function innerXml(element: XmlElement): string {
  return serialize(element.children, { context: element.ns });
}

class Writer {
  readonly out = new ByteWriter();
  /** The prefix of each namespace, with its colon. */
  private readonly leads: Map<string, string>;

  constructor(
    prefixes: Readonly<Record<string, string>>,
    private readonly marks?: Marks,
  ) {
    this.leads = new Map(Object.entries(prefixes).map(([prefix, uri]) => [uri, toBytes(`${prefix}:`)]));
  }

  write(node: XmlNode, defaultNs: string, top: boolean): void {
    if (node.kind === "element") this.writeElement(node, defaultNs, top);
    else if (node instanceof WatchedText) this.copy(textBytes(node.unseen), node.origin);
    else if (node.kind === "text") this.out.add(textBytes(node.value));
    else if (node.kind === "comment") this.out.add(toBytes(`<!--${node.value.replace(/-(?=-|$)/g, "- ")}-->`));
    else this.out.add(toBytes(`<?${node.target}${node.value ? ` ${node.value}` : ""}?>`));
  }

  /** Where the place is not marked, nobody knows what becomes of the bytes, so they count as read. */
  private copy(bytes: string, origin: Origin | undefined): void {
    if (origin && this.marks) {
      this.marks.origins.push(origin);
      this.marks.offsets.push(this.out.length);
    } else if (origin) origin.isRead = true;
    this.out.add(bytes);
  }

  private writeElement(element: XmlElement, outerNs: string, top: boolean): void {
    const { out } = this;
    const { name, ns, attributeList } = element;
    const lead = ns === outerNs ? "" : (this.leads.get(ns) ?? "");
    const defaultNs = lead ? outerNs : ns;
    const spelling = spellingOf(name);
    let tag = lead ? `<${lead}${spelling.bytes}` : spelling.startTag;
    if (defaultNs !== outerNs) tag += attribute("xmlns", defaultNs);
    if (top) for (const [uri, declared] of this.leads) tag += ` xmlns:${declared.slice(0, -1)}="${valueBytes(uri)}"`;
    if (attributeList.length > 0) tag += this.attributes(attributeList);
    if (isUnread(element)) {
      out.add(`${tag}>`);
      this.copy(withLead(element.unread, lead), element.unread.origin);
    } else {
      const { children } = element;
      if (children.length === 0 && (ns !== NS.xhtml || VOID_ELEMENTS.has(name))) {
        out.add(`${tag}/>`);
        return;
      }
      out.add(`${tag}>`);
      for (let i = 0; i < children.length; i++) {
        const child = children[i] as XmlNode;
        if (child.kind === "element") this.writeElement(child, defaultNs, false);
        else if (child instanceof UnreadRun) this.copy(withLead(child, lead), child.origin);
        else this.write(child, defaultNs, false);
      }
    }
    out.add(lead ? `</${lead}${spelling.bytes}>` : spelling.endTag);
  }

  private attributes(list: readonly string[]): string {
    let written = "";
    let declaredHere: Set<string> | undefined;
    for (let i = 0; i < list.length; i += 2) {
      const [name, value] = [list[i] as string, list[i + 1] as string];
      const spelling = spellingOf(name);
      if (!spelling.namespaced) {
        written += `${spelling.attributeStart}${valueBytes(value)}"`;
        continue;
      }
      const { uri, local, prefix = `ns${i / 2}` } = splitAttributeKey(name);
      if (uri !== NS.xml && !this.leads.has(uri) && !declaredHere?.has(uri + prefix)) {
        declaredHere = (declaredHere ?? new Set<string>()).add(uri + prefix);
        written += attribute(`xmlns:${prefix}`, uri);
      }
      written += ` ${this.leads.get(uri) ?? `${prefix}:`}${toBytes(local)}="${valueBytes(value)}"`;
    }
    return written;
  }
}

function attribute(name: string, value: string): string {
  return ` ${name}="${valueBytes(value)}"`;
}

function textBytes(text: string): string {
  return /[&<>\r\x80-\uFFFF]/.test(text) ? toBytes(escapeText(text)) : text;
}

function valueBytes(value: string): string {
  return /[&<>"\t\n\r\x80-\uFFFF]/.test(value) ? toBytes(escapeAttribute(value)) : value;
}

function withLead({ bytes, prefix }: Markup, lead: string): string {
  if (prefix === lead) return bytes;
  return bytes.replaceAll(`</${prefix}`, "\0").replaceAll(`<${prefix}`, `<${lead}`).replaceAll("\0", `</${lead}`);
}

interface Spelling {
  bytes: string;
  startTag: string;
  endTag: string;
  attributeStart: string;
  namespaced: boolean;
}

const MAX_SPELLINGS = 2000;
const spellings = new Map<string, Spelling>();

/** A book has few names, and writes each many thousand times. */
function spellingOf(name: string): Spelling {
  const known = spellings.get(name);
  if (known) return known;
  if (spellings.size > MAX_SPELLINGS) spellings.clear();
  const bytes = toBytes(name);
  const namespaced = name.includes(":") || name.startsWith("{");
  const spelling = { bytes, startTag: `<${bytes}`, endTag: `</${bytes}>`, attributeStart: ` ${bytes}="`, namespaced };
  spellings.set(name, spelling);
  return spelling;
}
