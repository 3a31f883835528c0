import type { Report } from "../../diagnostics/index.ts";
import type { Language } from "../../languages/index.ts";
import { type Attributes, type Content, h, markPosition, NS, type XmlElement, type XmlNode } from "../../xml/index.ts";
import { isSafeAddress } from "./addresses.ts";
import { copyAttributes, type Renames } from "./attributes.ts";
import { properCharacters } from "./characters.ts";
import { unconvertedElement, unsafeAddress } from "./problems.ts";

export type Words = Language["conversion"];

export type Handler = (node: XmlElement, state: State) => Content;

/** Handlers by namespace, then by local name. */
export type Handlers = ReadonlyMap<string, ReadonlyMap<string, Handler>>;

/** What the handlers of one page share. It owns the recursion, the source positions and the footnotes. */
export class State {
  /** Footnotes whose marks have been made, and that wait for a place where a block may stand. */
  readonly footnotes: XmlElement[] = [];
  #madeIds = 0;

  constructor(
    private readonly handlers: Handlers,
    readonly words: Words,
    readonly report: Report,
  ) {}

  one(node: XmlNode | undefined): Content {
    if (node === undefined || node.kind === "comment") return undefined;
    if (node.kind === "text") return properCharacters(node.value);
    if (node.kind === "instruction") return h("cnx-pi", { "data-type": node.target }, node.value);
    const handler = this.handlers.get(node.ns)?.get(node.name);
    if (handler) return handler(node, this);
    this.report(unconvertedElement(node, { name: node.name }));
    return node.attr("id") ? this.make("span", node).append(this.all(node)) : this.all(node);
  }

  /** Converts an element's content, but for the children that its handler places itself. */
  all(node: XmlElement, ...except: (XmlNode | undefined)[]): Content[] {
    return node.children.map((child) => !except.includes(child) && this.one(child));
  }

  /** The empty XHTML element that stands for `node`: with its attributes, its label and its position. */
  make(name: string, node: XmlElement, own?: Attributes, renames?: Renames): XmlElement {
    const element = h(name, own);
    const label = node.child("label");
    if (label) element.setAttr("data-label", properCharacters(label.text()));
    copyAttributes(node, element, renames);
    return this.mark(element, node);
  }

  mark(element: XmlElement, node: XmlElement): XmlElement {
    return node.source ? markPosition(element, node.source.positionAt(node.offset)) : element;
  }

  /** Converts something, and puts the footnotes that arise in it after it. */
  thenFootnotes(convert: () => Content): Content[] {
    const earlier = this.footnotes.length;
    return [convert(), this.footnotes.splice(earlier)];
  }

  /** The content of an element that may hold blocks, with the footnotes of its own text at the end. */
  flow(node: XmlElement, ...except: (XmlNode | undefined)[]): Content[] {
    return this.thenFootnotes(() => this.all(node, ...except));
  }

  /** An attribute that holds an address, unless following it would run a script. */
  address(node: XmlElement, attribute: string): string | undefined {
    const address = node.attr(attribute)?.trim();
    if (address === undefined || isSafeAddress(address)) return address;
    this.report(unsafeAddress(node, { address }));
    return undefined;
  }

  /** An id for an element that needs one and has none. */
  newId(kind: string): string {
    return `unnamed-${kind}_${++this.#madeIds}`;
  }
}

export function isCnxml<Name extends string>(
  node: XmlNode | undefined,
  ...names: Name[]
): node is XmlElement & { name: Name } {
  return node?.kind === "element" && node.ns === NS.cnxml && names.includes(node.name as Name);
}

export function isInside(node: XmlElement, ...names: string[]): boolean {
  return node.parent?.closest((ancestor) => isCnxml(ancestor, ...names)) !== undefined;
}

/** CNXML 0.5 wrote `name` for `title`. */
export function titleOf(node: XmlElement): XmlElement | undefined {
  return node.children.find((child) => isCnxml(child, "title", "name"));
}

export function isBlank(node: XmlNode): boolean {
  return node.kind === "comment" || (node.kind === "text" && !/[^ \t\n]/.test(node.value));
}
