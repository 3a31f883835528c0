import { type DefaultTreeAdapterTypes, parseFragment, serializeOuter } from "parse5";
import { readHtml, xmlText } from "../../../assemble/exercises/html.ts";
import type { Report } from "../../../diagnostics/index.ts";
import { type Content, markPosition, NS, type Position, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { addAnchors, cnxml, fill, isEmpty, tidy } from "../manuscript.ts";
import { notImported } from "../problems.ts";
import { type Cell, MAX_COLUMNS, tableOf } from "../tables.ts";

type Node = DefaultTreeAdapterTypes.ChildNode;
type Element = DefaultTreeAdapterTypes.Element;
type Block = XmlElement & { ns: typeof NS.cnxml };

const EFFECTS: Readonly<Record<string, string>> = {
  b: "bold",
  strong: "bold",
  i: "italics",
  em: "italics",
  cite: "italics",
  var: "italics",
  u: "underline",
  ins: "underline",
  mark: "underline",
};
const NUMBER_STYLES: Readonly<Record<string, string>> = {
  a: "lower-alpha",
  A: "upper-alpha",
  i: "lower-roman",
  I: "upper-roman",
};
const BLOCKS = /^(?:para|heading|list|table|quote|note|figure)$/;
const DEEPEST = 100;

const attribute = (element: Element, name: string): string | undefined =>
  element.attrs.find((one) => one.name === name)?.value;
const elements = ({ childNodes }: { childNodes: Node[] }): Element[] => childNodes.filter((node) => "tagName" in node);
const textOf = (node: Node): string =>
  "value" in node ? node.value : "childNodes" in node ? node.childNodes.map(textOf).join("") : "";

/** Turns the HTML that Markdown stands for, and any that is written in it, into a manuscript's blocks. */
export class HtmlReader {
  #line = 1;
  #depth = 0;
  readonly #footnotes = new Map<string, Element>();

  constructor(
    private readonly file: string,
    private readonly report: Report,
  ) {}

  read(html: string): XmlElement[] {
    const root = parseFragment(html);
    const find = (parent: { childNodes: Node[] }, depth: number): Element[] =>
      elements(parent).flatMap((one) =>
        attribute(one, "class") === "footnote-item" ? one : depth < DEEPEST ? find(one, depth + 1) : [],
      );
    for (const note of find(root, 0)) this.#footnotes.set(`#${attribute(note, "id")}`, note);
    return this.#flow(root);
  }

  get #here(): Position {
    return { file: this.file, line: this.#line, column: 1 };
  }

  /** Text between blocks becomes paragraphs. */
  #flow(parent: { childNodes: Node[] }): XmlElement[] {
    const blocks: XmlElement[] = [];
    let para: XmlElement | undefined;
    for (const child of parent.childNodes) {
      const here = this.#here;
      for (const node of cnxml("div", {}, this.#node(child)).takeChildren()) {
        if (isBlock(node)) blocks.push(node);
        else if (!para && (node.kind === "element" || node.value.trim()))
          blocks.push(markPosition(cnxml("para"), here));
        else if (!para) continue;
        para = isBlock(node) ? undefined : blocks.at(-1)?.append(node);
      }
    }
    // An empty paragraph may be there only to be linked to.
    const waiting: string[] = [];
    return blocks.flatMap((block) => {
      for (const anchor of block.findAll(({ name }) => name === "anchor")) {
        waiting.push(anchor.attr("name") ?? "");
        anchor.remove();
      }
      if (block.name === "para" && isEmpty(block)) return [];
      return addAnchors(block.name === "para" || block.name === "heading" ? tidy(block) : block, waiting.splice(0));
    });
  }

  #all({ childNodes }: Element): Content {
    return childNodes.map((child) => this.#node(child));
  }

  #node(node: Node): Content {
    if ("data" in node) {
      const line = /^line (\d+)$/.exec(node.data)?.[1];
      if (line) this.#line = Number(line);
      else if (node.data.trim()) this.#lose(`The comment "${node.data.trim().slice(0, 70)}" is left out.`);
      return undefined;
    }
    if ("value" in node) {
      this.#line += node.value.split("\n").length - 1;
      return xmlText(node.value).replace(/[ \t\n]+/g, " ");
    }
    if (!("tagName" in node)) return undefined;
    if (this.#depth > DEEPEST) return this.#lose("Something that is nested too deeply is left out.");
    const here = this.#here;
    this.#depth++;
    const made = cnxml("div", {}, this.#element(node)).takeChildren().flatMap(withBlocksLifted);
    this.#depth--;
    const [first, name] = [
      made[0],
      attribute(node, "id") ?? (node.tagName === "a" ? attribute(node, "name") : undefined),
    ];
    if (first?.kind === "element" && first.ns === NS.cnxml && !first.attr("data-sm")) markPosition(first, here);
    if (name && first && isBlock(first)) addAnchors(first, [name]);
    return [name && !(first && isBlock(first)) && cnxml("anchor", { name }), made];
  }

  #element(element: Element): Content {
    const { tagName: name } = element;
    const get = (key: string): string | undefined => attribute(element, key);
    const tex = get("data-math");
    if (tex !== undefined)
      return cnxml(get("data-display") === undefined ? "span" : "div", { "data-math": xmlText(tex) });
    if (/^footnote(?:s|s-sep|-backref)$/.test(get("class") ?? "")) return undefined;
    if (get("class") === "footnote-ref")
      return this.#footnote(attribute(elements(element)[0] ?? element, "href") ?? "");
    if (Object.hasOwn(EFFECTS, name)) return cnxml("emphasis", { effect: EFFECTS[name] }, this.#all(element));
    if (/^h[1-6]$/.test(name)) return cnxml("heading", { level: name[1] }, this.#all(element));
    switch (name) {
      case "a":
        return get("href") ? cnxml("link", { to: xmlText(get("href") ?? "") }, this.#all(element)) : this.#all(element);
      case "img":
        return cnxml(
          "media",
          { alt: xmlText(get("alt") ?? ""), caption: get("title") },
          cnxml("image", { src: xmlText(get("src") ?? ""), width: /^\d+(?=px$|$)/.exec(get("width") ?? "")?.[0] }),
        );
      case "br":
        return cnxml("newline");
      case "sub":
      case "sup":
        return cnxml(name, {}, this.#all(element));
      case "code":
      case "kbd":
      case "samp":
      case "tt":
        return cnxml("code", {}, xmlText(textOf(element)));
      case "pre": {
        const [text, lang] = [
          xmlText(textOf(element)).replace(/\n$/, ""),
          /language-\{?\.?([\w+#-]+)/.exec(attribute(elements(element)[0] ?? element, "class") ?? "")?.[1],
        ];
        return lang === "math"
          ? cnxml("para", {}, cnxml("div", { "data-math": text }))
          : cnxml("code", { display: "block", lang }, text);
      }
      case "math":
        return readHtml(serializeOuter(element).replace(/<!--line \d+-->/g, ""));
      case "ul":
      case "ol": {
        const items = element.childNodes.flatMap((child) =>
          "tagName" in child ? cnxml("item", {}, this.#flow(child)) : (this.#node(child) && []) || [],
        );
        const start = Math.trunc(Number(get("start") ?? 1));
        const numbering = {
          "list-type": "enumerated",
          "number-style": NUMBER_STYLES[get("type") ?? ""] ?? "arabic",
          "start-value": start !== 1 && Number.isSafeInteger(start) && start,
        };
        return items.length > 0 && cnxml("list", name === "ol" ? numbering : {}, items);
      }
      case "table":
        return this.#table(element);
      case "blockquote":
      case "aside":
      case "details":
        return this.#box(name === "blockquote" ? "quote" : "note", element);
      case "figcaption":
      case "caption":
        return cnxml("para", { role: "caption" }, this.#all(element));
      case "dt":
      case "summary":
        return cnxml("para", { role: "label" }, cnxml("emphasis", { effect: "bold" }, this.#all(element)));
      case "s":
      case "del":
      case "strike":
        this.#lose(`"${textOf(element)}" was struck through, and is now plain text.`);
        return this.#all(element);
      case "iframe":
      case "video":
      case "audio": {
        const to =
          get("src") ??
          elements(element)
            .map((source) => attribute(source, "src"))
            .find(Boolean);
        this.#lose(`A <${name}> is ${to ? "now a link" : "left out"}.`);
        return to && cnxml("link", { to }, get("title") ?? to);
      }
      default:
        if (/^(?:script|style|svg|object|embed|canvas|input|template)$/.test(name))
          return this.#lose(`A <${name}> is left out.`);
        return /^(?:p|div|section|article|figure|dl|dd|center|header|footer|main|nav)$/.test(name)
          ? this.#flow(element)
          : this.#all(element);
    }
  }

  #lose(what: string): undefined {
    return void this.report(notImported(this.#here, { what }));
  }

  #footnote(address: string): Content {
    const [note, line] = [this.#footnotes.get(address), this.#line];
    // A footnote that calls itself would never end.
    this.#footnotes.delete(address);
    const blocks = note ? this.#flow(note) : [];
    if (note) this.#footnotes.set(address, note);
    this.#line = line;
    return blocks.length > 0 && fill(cnxml("footnote"), blocks);
  }

  /** GitHub writes a note as a quotation that begins with `[!NOTE]`. */
  #box(name: string, element: Element): Content {
    const blocks = this.#flow(element);
    const first = blocks[0]?.children[0];
    const [marker = "", kind] = (first?.kind === "text" && /^\[!(\w+)\]\s*/.exec(first.value)) || [];
    if (first?.kind === "text") first.value = first.value.slice(marker.length);
    const title = kind && cnxml("title", {}, kind[0] + kind.slice(1).toLowerCase());
    return (
      blocks.length > 0 &&
      cnxml(
        kind ? "note" : name,
        {},
        title,
        blocks.filter((block) => !isEmpty(block)),
      )
    );
  }

  #table(table: Element): Content {
    const here = this.#here;
    const caption = elements(table)
      .filter(({ tagName }) => tagName === "caption")
      .map((one) => this.#node(one));
    const lines = elements(table)
      .flatMap(elements)
      .filter(({ tagName }) => tagName === "tr");
    /** For each column, the first row in which it is free again. */
    const freeFrom: number[] = [];
    const rows = lines.map((line, index) => {
      let column = 0;
      return elements(line).map((element): Cell => {
        const span = (key: string, most: number): number =>
          Math.min(Math.max(Math.trunc(Number(attribute(element, key))) || 1, 1), most);
        while ((freeFrom[column] ?? 0) > index) column++;
        const align = /center|right/.exec(
          `${attribute(element, "align")} ${/text-align:\s*\w+/.exec(attribute(element, "style") ?? "")}`,
        )?.[0];
        const cell = {
          blocks: this.#flow(element),
          column,
          columns: span("colspan", MAX_COLUMNS),
          rows: span("rowspan", lines.length - index),
          align,
        };
        for (let count = 0; count < cell.columns; count++) freeFrom[column++] = index + cell.rows;
        return cell;
      });
    });
    const head = lines.findIndex((line) => elements(line).some(({ tagName }) => tagName !== "th"));
    // Markdown has no table without a head, so people leave it empty.
    const isHeadEmpty = head === 1 && rows[0]?.every(({ blocks, rows: down }) => blocks.length === 0 && down === 1);
    const made = isHeadEmpty
      ? tableOf(rows.slice(1), 0)
      : tableOf(rows, Math.max(head, 0), attribute(table, "summary"));
    return [caption, made && markPosition(made, here)];
  }
}

function isBlock(node: XmlNode): node is Block {
  return (
    node.kind === "element" && node.ns === NS.cnxml && (BLOCKS.test(node.name) || node.attr("display") === "block")
  );
}

/** A tag that is never closed, such as `<b>`, takes in the blocks after it. They are put beside it instead. */
function withBlocksLifted(node: XmlNode): XmlNode[] {
  const holdsLine = node.kind === "element" && /^(?:emphasis|link|su[bp]|heading|para)$/.test(node.name);
  const start = holdsLine ? node.children.findIndex(isBlock) : -1;
  if (!holdsLine || start < 0) return [node];
  const children = node.takeChildren();
  return [node.append(children.slice(0, start)), ...children.slice(start)];
}
