import { isFootnoteCall, isHidden, isMath, isTitle, typeOf } from "../../book/markup.ts";
import { plainText } from "../../book/text.ts";
import type { XmlElement } from "../../xml/index.ts";
import type { Mark, NumberedKind, Passage } from "./types.ts";

/** The smallest thing that can change. Two with the same key are the same to a reader, but for numbering. */
export interface Token {
  kind: "word" | "sign" | "space" | "number" | "reference" | "formula" | "picture" | "link";
  key: string;
  text: string;
  marks?: Mark[];
  element?: XmlElement;
}

export interface Block extends Pick<Passage, "role" | "under" | "anchor"> {
  key: string;
  tokens: Token[];
}

/** Something with a number of its own, such as a figure. */
export interface Numbered {
  kind: NumberedKind;
  label: string;
  number: string;
  id: string;
  /** All that it holds, without numbers. */
  content: string;
}

export interface Reading {
  blocks: Block[];
  numbered: Numbered[];
  /** The elements, and the attributes that bear on how they look. */
  layout: string;
}

const BLOCKS = /^(p|div|section|aside|figure|figcaption|caption|blockquote|pre|[ou]l|li|d[ldt]|table|tr|h[1-6]|hr)$/;
const MARKS = new Map<string, Mark>([
  ["strong", "bold"],
  ["b", "bold"],
  ["em", "italic"],
  ["i", "italic"],
  ["u", "underline"],
  ["sub", "sub"],
  ["sup", "sup"],
  ["code", "code"],
]);
const KINDS = new Map<string, NumberedKind>([
  ["figure", "figure"],
  ["table", "table"],
  ["example", "example"],
  ["exercise", "exercise"],
  ["problem", "exercise"],
  ["exercise-question", "exercise"],
  ["solution", "answer"],
  ["question-solution", "answer"],
  ["equation", "equation"],
  ["note", "note"],
]);
const LOOKS = /^(class|style|type|start|width|(col|row)span|data-(type|effect|display|v?align|\w+-style|mark-\w+))$/;
/** Scripts that are written without spaces are compared sign by sign. */
const TOKENS =
  /(\s+)|([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{M}\p{N}]|(?<=\d)[.,](?=\d)|(?<=\p{L})['’](?=\p{L}))+)|./gsu;
const SPACE: Token = { kind: "space", key: " ", text: " " };

/** Reads a web page as a reader meets it. */
export function readPage(html: XmlElement): Reading {
  const reader = new Reader();
  reader.read(html.child("body") ?? html, []);
  reader.endBlock();
  return { blocks: reader.blocks, numbered: reader.numbered, layout: reader.layout.join() };
}

class Reader {
  readonly blocks: Block[] = [];
  readonly numbered: Numbered[] = [];
  readonly layout: string[] = [];
  /** Every key so far, of which a numbered thing's content is a stretch. */
  readonly #keys: string[] = [];
  readonly #owners: { element: XmlElement; numbered?: Numbered }[] = [];
  #tokens: Token[] = [];
  #pictures: XmlElement[] = [];
  #role: Block["role"] = "text";
  #under: string | undefined;
  #anchor: string | undefined;
  #inCode = false;

  read(element: XmlElement, marks: Mark[]): void {
    if (isHidden(element)) return;
    const whole = tokenOf(element);
    if (whole) this.#addWhole(whole, element);
    else this.#readInside(element, marks);
  }

  #readInside(element: XmlElement, outerMarks: Mark[]): void {
    const { name } = element;
    this.layout.push(name, ...element.attributes().flatMap((pair) => (LOOKS.test(pair[0]) ? pair : [])));
    // A table's row is one passage, whatever its cells hold.
    const isBlock = BLOCKS.test(name) && this.#role !== "row";
    const [role, inCode, start] = [this.#role, this.#inCode, this.#keys.length];
    if (isBlock && !this.#isOnlyNumber()) this.endBlock();
    else if (name === "br" || BLOCKS.test(name)) this.#add(SPACE);
    if (isBlock) this.#role = name === "tr" ? "row" : isTitle(element) ? "heading" : role;
    if (/^t[dh]$/.test(name) && this.#tokens.length > 0) this.#addText(" | ", []);
    this.#inCode ||= name === "pre";
    const owns = isOwner(element) && this.#owners.push({ element });
    const mark = MARKS.get(name);
    const marks = mark && !outerMarks.includes(mark) ? [...outerMarks, mark] : outerMarks;
    for (const child of element.children) {
      if (child.kind === "element") this.read(child, marks);
      else if (child.kind === "text") this.#addText(child.value, marks);
    }
    const link = linkOf(element);
    if (link) this.#add(link);
    if (isBlock) this.endBlock();
    [this.#role, this.#inCode] = [role, inCode];
    const numbered = owns && this.#owners.pop()?.numbered;
    if (numbered) numbered.content = this.#keys.slice(start).join("");
  }

  endBlock(): void {
    const [tokens, pictures, role] = [this.#tokens, this.#pictures, this.#role];
    [this.#tokens, this.#pictures] = [[], []];
    if (tokens.at(-1)?.kind === "space") tokens.pop();
    if (tokens.length === 0) return;
    const key = tokens.map((token) => token.key).join("\0");
    this.blocks.push({ role, under: this.#under, anchor: this.#anchor, key, tokens });
    if (role === "heading") this.#under = tokens.map(({ kind, text }) => (kind === "link" ? "" : text)).join("");
    this.#role = "description";
    for (const picture of pictures) {
      this.#addText(picture.attr("alt") ?? "", []);
      this.endBlock();
    }
    this.#role = role;
  }

  /** An exercise's number is read with its first paragraph. */
  #isOnlyNumber(): boolean {
    const [first, ...others] = this.#tokens;
    return first?.kind === "number" && others.every(({ kind }) => kind === "sign" || kind === "space");
  }

  #add(token: Token): void {
    const last = this.#tokens.at(-1);
    if (token === SPACE && (!last || last === SPACE)) return;
    if (!last) this.#anchor = this.#owners.findLast(({ element }) => element.attr("id"))?.element.attr("id");
    this.#tokens.push(token);
    if (token !== SPACE) this.#keys.push(token.key);
  }

  #addText(text: string, marks: Mark[]): void {
    const suffix = marks.length > 0 ? `\x01${marks.toSorted()}` : "";
    for (const [part, space, word] of text.matchAll(TOKENS)) {
      if (space) this.#add(this.#inCode ? { kind: "space", key: part, text: part } : SPACE);
      else this.#add({ kind: word ? "word" : "sign", key: part + suffix, text: part, marks });
    }
  }

  #addWhole(token: Token, element: XmlElement): void {
    this.#add(token);
    if (token.kind === "picture") this.#pictures.push(element);
    const owner = this.#owners.findLast((one) => !isTitle(one.element));
    if (!owner || owner.numbered || !element.hasClass("os-number")) return;
    // The titles of pages are numbered by the table of contents.
    if (element.closest((outer) => typeOf(outer) === "document-title")) return;
    const thing = (isWrapper(owner.element) && owner.element.find((inner) => !!inner.attr("id"))) || owner.element;
    const label = element.parent?.elements().find((one) => one.hasClass("os-title-label"));
    const kind = KINDS.get(typeOf(thing) ?? thing.name) ?? "other";
    const id = thing.attr("id") ?? "";
    owner.numbered = { kind, label: label ? plainText(label) : "", number: token.text, id, content: "" };
    this.numbered.push(owner.numbered);
  }
}

function isWrapper(element: XmlElement): boolean {
  return element.hasClass("os-figure") || element.hasClass("os-table");
}

/** Whether a number inside it, with no other such element between, is its number. */
function isOwner(element: XmlElement): boolean {
  return element.attr("id") !== undefined || isWrapper(element) || KINDS.has(typeOf(element) ?? "");
}

/** The token for an element that is compared as a whole. */
function tokenOf(element: XmlElement): Token | undefined {
  if (isMath(element)) return { kind: "formula", key: formulaKey(element), text: "", element };
  if (element.name === "img")
    return { kind: "picture", key: element.attr("src") ?? "", text: element.attr("alt") ?? "", element };
  if (element.attributeList.length === 0) return undefined;
  const classes = element.classes();
  const isNumber =
    classes.some((name) => /^(os-number|os-abstract-token|lo-reference)$/.test(name)) ||
    isFootnoteCall(element) ||
    typeOf(element) === "footnote-number";
  if (isNumber) return { kind: "number", key: "\x02", text: element.text().trim() };
  // The words of such a link are those of its target, so only another target is a change.
  if (classes.includes("autogenerated-content") || classes.includes("os-term-section-link"))
    return { kind: "reference", key: `\x03${targetOf(element)}`, text: plainText(element) };
  return undefined;
}

function targetOf(link: XmlElement): string {
  const href = link.attr("href") ?? "";
  const [, page, fragment] = /^(?:\.\/[\w-]+@\w+:([\w-]+)\.xhtml)?(?:#(.*))?$/.exec(href) ?? [];
  // Terms are counted through their page, and what has an id of its own keeps it when it moves to another page.
  return (link.hasClass("os-term-section-link") ? page : fragment || page) ?? link.attr("data-page-uuid") ?? href;
}

/** Where a link leads, or what a frame or a player shows. */
function linkOf(element: XmlElement): Token | undefined {
  const address = element.attr("href") ?? element.attr("src");
  if (!address || element.find((inner) => isTitle(inner))) return undefined;
  const slug = element.attr("data-page-slug");
  const text = slug ? slug + address.replace(/^[^#]*/, "") : address;
  return { kind: "link", key: `\x03${element.name === "a" ? targetOf(element) : address}`, text };
}

function formulaKey(element: XmlElement): string {
  const attributes = element.attributes().filter(([name]) => name !== "id");
  const content = element.children.map((child) =>
    child.kind === "element" ? formulaKey(child) : child.kind === "text" ? child.value.trim() : "",
  );
  return `<${element.name} ${attributes.sort().join()}>${content.join("")}</>`;
}
