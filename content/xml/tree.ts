import { NS } from "./namespaces.ts";
import type { SourceText } from "./source.ts";

export type XmlNode = XmlElement | XmlText | XmlComment | XmlInstruction;

/** What can be put into an element. Strings become text, and empty values are left out. */
export type Content = XmlNode | string | number | false | null | undefined | readonly Content[];

export type Attributes = Readonly<Record<string, string | number | false | null | undefined>>;

abstract class ChildNode {
  declare parent: XmlElement | undefined;

  remove(this: XmlNode): void {
    if (!this.parent) return;
    const siblings = this.parent.children;
    siblings.splice(siblings.indexOf(this), 1);
    this.parent = undefined;
  }

  before(this: XmlNode, ...content: Content[]): void {
    insertBeside(this, content, 0);
  }

  after(this: XmlNode, ...content: Content[]): void {
    insertBeside(this, content, 1);
  }

  /** The replacement may hold this node itself, or its children. */
  replaceWith(this: XmlNode, ...content: Content[]): void {
    const place = new XmlComment("");
    this.before(place);
    this.remove();
    place.before(content);
    place.remove();
  }
}

export class XmlText extends ChildNode {
  declare readonly kind: "text";
  declare value: string;

  constructor(value: string) {
    super();
    this.parent = undefined;
    this.value = value;
  }

  clone(): XmlText {
    return new XmlText(this.value);
  }
}

export class XmlComment extends ChildNode {
  declare readonly kind: "comment";

  constructor(public value: string) {
    super();
    this.parent = undefined;
  }

  clone(): XmlComment {
    return new XmlComment(this.value);
  }
}

export class XmlInstruction extends ChildNode {
  declare readonly kind: "instruction";

  constructor(
    public target: string,
    public value: string,
  ) {
    super();
    this.parent = undefined;
  }

  clone(): XmlInstruction {
    return new XmlInstruction(this.target, this.value);
  }
}

// Most elements of a book are MathML without attributes, so they share one empty list.
const NO_ATTRIBUTES: string[] = [];

export class XmlElement extends ChildNode {
  declare readonly kind: "element";
  /** The local name, without a prefix. */
  declare name: string;
  declare ns: string;
  /** Names and values in turn. Use `attr`, `setAttr` and `attributes` unless speed matters. */
  declare attributeList: string[];
  /** Read freely, but change it through the methods, which keep `parent` true. */
  declare children: XmlNode[];
  /** Where the start tag stands, for an element that was parsed. See `positionOf`. */
  declare source: SourceText | undefined;
  declare offset: number;
  /** @internal A search's note on what the element holds. The methods reset it to 0 when that may have grown. */
  declare summary: number;

  // Fields with initial values would cost a second call for each node.
  constructor(name: string, ns: string = NS.xhtml, attributeList: string[] = NO_ATTRIBUTES, children: XmlNode[] = []) {
    super();
    this.parent = undefined;
    this.name = name;
    this.ns = ns;
    this.attributeList = attributeList;
    this.children = children;
    this.source = undefined;
    this.offset = 0;
    this.summary = 0;
  }

  attr(name: string): string | undefined {
    const list = this.attributeList;
    for (let i = 0; i < list.length; i += 2) if (list[i] === name) return list[i + 1];
    return undefined;
  }

  /** `undefined` removes the attribute. */
  setAttr(name: string, value: string | undefined): this {
    if (name === "data-type") forgetSummaries(this);
    const list = this.attributeList;
    for (let i = 0; i < list.length; i += 2) {
      if (list[i] !== name) continue;
      if (value === undefined) list.splice(i, 2);
      else list[i + 1] = value;
      return this;
    }
    if (value === undefined) return this;
    if (list === NO_ATTRIBUTES) this.attributeList = [name, value];
    else list.push(name, value);
    return this;
  }

  rename(name: string): this {
    forgetSummaries(this);
    this.name = name;
    return this;
  }

  attributes(): [name: string, value: string][] {
    const list = this.attributeList;
    const pairs: [string, string][] = [];
    for (let i = 0; i < list.length; i += 2) pairs.push([list[i] as string, list[i + 1] as string]);
    return pairs;
  }

  classes(): string[] {
    return this.attr("class")?.match(/\S+/g) ?? [];
  }

  hasClass(name: string): boolean {
    const value = this.attr("class");
    return value !== undefined && (value === name || (value.includes(name) && this.classes().includes(name)));
  }

  addClass(...names: string[]): this {
    return this.setAttr("class", [...new Set([...this.classes(), ...names])].join(" ") || undefined);
  }

  removeClass(...names: string[]): this {
    const kept = this.classes().filter((name) => !names.includes(name));
    return this.setAttr("class", kept.join(" ") || undefined);
  }

  /** All the text inside, as it stands. */
  text(): string {
    let text = "";
    for (const child of this.children) {
      if (child.kind === "text") text += child.value;
      else if (child.kind === "element") text += child.text();
    }
    return text;
  }

  /** The child elements, or those with this local name. */
  elements(name?: string): XmlElement[] {
    return this.children.filter((child): child is XmlElement => isElement(child, name));
  }

  child(name: string): XmlElement | undefined {
    return this.children.find((child): child is XmlElement => isElement(child, name));
  }

  /** Visits the elements inside, in document order. Returning `false` skips an element's content. */
  walk(visit: (element: XmlElement) => unknown): void {
    const { children } = this;
    for (let i = 0; i < children.length; i++) {
      const child = children[i] as XmlNode;
      if (child.kind === "element" && visit(child) !== false) child.walk(visit);
    }
  }

  /** The elements inside that pass the test, as a list that later changes leave alone. */
  findAll(test: (element: XmlElement) => boolean): XmlElement[] {
    const found: XmlElement[] = [];
    this.walk((element) => {
      if (test(element)) found.push(element);
    });
    return found;
  }

  find(test: (element: XmlElement) => boolean): XmlElement | undefined {
    for (const child of this.children) {
      const found = child.kind === "element" && (test(child) ? child : child.find(test));
      if (found) return found;
    }
    return undefined;
  }

  /** This element or its nearest ancestor that passes the test. */
  closest(test: (element: XmlElement) => boolean): XmlElement | undefined {
    for (let at: XmlElement | undefined = this; at; at = at.parent) if (test(at)) return at;
    return undefined;
  }

  /** Like every method that inserts, this moves a node that already has a parent. */
  append(...content: Content[]): this {
    if (content.length === 0) return this;
    const nodes = adopt(content, this);
    // A copy has the exact size, where a list that grows keeps room for sixteen more.
    if (this.children.length === 0) this.children = nodes.slice();
    else for (const node of nodes) this.children.push(node);
    return this;
  }

  prepend(...content: Content[]): this {
    this.children = adopt(content, this).concat(this.children);
    return this;
  }

  replaceChildren(...content: Content[]): this {
    const nodes = toNodes(content, []);
    this.takeChildren();
    return this.append(nodes);
  }

  /** Empties the element, and returns what it held. */
  takeChildren(): XmlNode[] {
    const taken = this.children;
    this.children = [];
    for (const child of taken) child.parent = undefined;
    return taken;
  }

  clone(): XmlElement {
    const copy = new XmlElement(this.name, this.ns, this.attributeList.length ? [...this.attributeList] : undefined);
    copy.source = this.source;
    copy.offset = this.offset;
    copy.children = this.children.map((child) => child.clone());
    for (const child of copy.children) child.parent = copy;
    return copy;
  }
}

// On the prototype, the tag costs no memory in each of a book's million nodes.
Object.assign(XmlElement.prototype, { kind: "element" });
Object.assign(XmlText.prototype, { kind: "text" });
Object.assign(XmlComment.prototype, { kind: "comment" });
Object.assign(XmlInstruction.prototype, { kind: "instruction" });

export function isElement(node: XmlNode | undefined, name?: string): node is XmlElement {
  return node?.kind === "element" && (name === undefined || node.name === name);
}

export function createElement(
  ns: string,
  name: string,
  attributes: Attributes = {},
  ...content: Content[]
): XmlElement {
  const element = new XmlElement(name, ns);
  for (const key in attributes) {
    const value = attributes[key];
    if (typeof value === "string" || typeof value === "number") element.setAttr(key, String(value));
  }
  return content.length > 0 ? element.append(content) : element;
}

/** Makes an XHTML element: `h("a", { href }, "text")`. */
export function h(name: string, attributes?: Attributes, ...content: Content[]): XmlElement {
  return createElement(NS.xhtml, name, attributes, ...content);
}

function toNodes(content: readonly Content[], nodes: XmlNode[]): XmlNode[] {
  for (let i = 0; i < content.length; i++) {
    const item = content[i];
    if (item === undefined || item === null || item === false || item === "") continue;
    if (typeof item !== "object") nodes.push(new XmlText(String(item)));
    else if ("kind" in item) nodes.push(item);
    else toNodes(item, nodes);
  }
  return nodes;
}

function adopt(content: readonly Content[], parent: XmlElement): XmlNode[] {
  const nodes = toNodes(content, []);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i] as XmlNode;
    if (node.parent) node.remove();
    node.parent = parent;
  }
  forgetSummaries(parent);
  return nodes;
}

function forgetSummaries(element: XmlElement): void {
  for (let at: XmlElement | undefined = element; at?.summary; at = at.parent) at.summary = 0;
}

function insertBeside(node: XmlNode, content: readonly Content[], shift: 0 | 1): void {
  const parent = node.parent;
  if (!parent) throw new Error("Nothing can be put beside a node that has no parent.");
  const nodes = adopt(content, parent);
  parent.children.splice(parent.children.indexOf(node) + shift, 0, ...nodes);
}
