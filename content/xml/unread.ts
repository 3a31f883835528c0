import { XmlElement, type XmlNode, XmlText } from "./tree.ts";
import type { Origin } from "./watch.ts";

/** Plain content (see `PlainContent`) as it stood in a file. It is written out again without ever being parsed. */
export interface Markup {
  /** UTF-8, with a character for each byte. */
  bytes: string;
  /** What the names of its elements begin with, such as `m:`. They are in the namespace of its parent. */
  prefix: string;
  origin: Origin | undefined;
}

/** Gives the nodes that markup stands for. */
export type ReadMarkup = (markup: Markup, ns: string) => XmlNode[];

/** A run of text and elements that a sparse parse passed over. A walk sees it as text. */
export class UnreadRun extends XmlText implements Markup {
  constructor(
    public bytes: string,
    readonly prefix: string,
    readonly origin: Origin | undefined,
  ) {
    super("");
  }

  /** From every element in it. */
  removeAttribute(name: string): void {
    const pattern = ATTRIBUTES.get(name) ?? new RegExp(` ${name}="[^"<>]*"(?=[^<>]*>)`, "g");
    ATTRIBUTES.set(name, pattern);
    this.bytes = this.bytes.replace(pattern, "");
  }

  override clone(): UnreadRun {
    return new UnreadRun(this.bytes, this.prefix, this.origin);
  }
}

const ATTRIBUTES = new Map<string, RegExp>();

/** An element whose children are parsed when they are first asked for. It behaves like any other. */
export class LazyElement extends XmlElement {
  declare private nodes: XmlNode[];
  /** Until the children are asked for. */
  declare unread: Markup | undefined;
  declare private read: ReadMarkup;

  holdUnread(markup: Markup, read: ReadMarkup): this {
    this.unread = markup;
    this.read = read;
    return this;
  }

  override clone(): XmlElement {
    if (!this.unread) return super.clone();
    const copy = new LazyElement(this.name, this.ns, [...this.attributeList]);
    copy.source = this.source;
    copy.offset = this.offset;
    return copy.holdUnread(this.unread, this.read);
  }

  static {
    Object.defineProperty(LazyElement.prototype, "children", {
      get(this: LazyElement): XmlNode[] {
        if (this.unread) {
          if (this.unread.origin) this.unread.origin.isRead = true;
          this.children = this.read(this.unread, this.ns);
          for (const child of this.nodes) child.parent = this;
        }
        return this.nodes;
      },
      set(this: LazyElement, nodes: XmlNode[]): void {
        this.nodes = nodes;
        this.unread = undefined;
      },
    });
  }
}

/** Whether looking at its children would have them parsed. A walk that looks for ids can pass it by. */
export function isUnread(element: XmlElement): element is LazyElement & { unread: Markup } {
  return element instanceof LazyElement && element.unread !== undefined;
}
