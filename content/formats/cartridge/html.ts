import {
  alignmentOf,
  cellsStartingIn,
  descriptionOf,
  displaySize,
  emphasisOf,
  gridOf,
  isCaption,
  isFootnote,
  isFootnoteCall,
  isHeading,
  isList,
  isMath,
  isTitle,
  markList,
  type Picture,
  type PrintBook,
  passageOf,
  rulingOf,
  TONE_COLOURS,
  toneOf,
  typeOf,
} from "../../book/index.ts";
import { BLOCKS, mendNesting, PHRASING } from "../../book/nesting.ts";
import { type Content, h, NS, type XmlElement, type XmlNode } from "../../xml/index.ts";
import { formula } from "./formulas.ts";

export interface HtmlContext {
  book: PrintBook;
  /** The id to write for an element, if a link leads to it. */
  idOf(element: XmlElement): string | undefined;
  /** Nothing turns the link into text. */
  addressOf(href: string): string | undefined;
  levelOf(heading: XmlElement): number;
  /** What stands before `pictures/` in a picture's address. */
  base: string;
}

const ROOM = { width: 560, height: 4000 };
/** Moodle knows only the elements of XHTML 1.0. */
const OLDER: Readonly<Record<string, string>> = {
  mark: "u",
  s: "del",
  ...Object.fromEntries(["aside", "figure", "figcaption", "section", "header", "caption"].map((name) => [name, "div"])),
};
const RULE = "1px solid #999999";
const PASSAGE_RULES = { source: "solid", sample: "double", annotated: "dashed" };

export function picturePath({ name, extension }: Picture): string {
  return `pictures/${name}.${extension}`;
}

/** Writes HTML that needs no style sheet: only elements, attributes and inline styles that platforms keep. */
export class HtmlWriter {
  readonly pictures = new Set<Picture>();
  readonly #footnotes: XmlElement[] = [];

  constructor(private readonly context: HtmlContext) {}

  /** The nodes, and after them their footnotes. */
  write(nodes: readonly XmlNode[]): XmlElement {
    const whole = h("div", {}, this.#all(nodes));
    if (this.#footnotes.length > 0) whole.append(h("hr"));
    for (let note = this.#footnotes.shift(); note; note = this.#footnotes.shift()) {
      whole.append(
        mendNesting(h("div", { id: this.context.idOf(note), style: "font-size:90%" }, this.#all(note.children))),
      );
    }
    return mendNesting(whole);
  }

  #all(nodes: readonly XmlNode[]): Content {
    return nodes.map((node) => (node.kind === "element" ? this.#one(node) : node.kind === "text" && node.value));
  }

  #one(source: XmlElement): Content {
    const id = this.context.idOf(source);
    if (isMath(source)) return [id && h("span", { id }), formula(source)];
    if (isFootnote(source)) return void this.#footnotes.push(source);
    if (source.name === "img") return this.#picture(source).setAttr("id", id);
    if (source.name === "table") return h("div", { id, style: "overflow-x:auto" }, this.#table(source));
    if (isList(source)) markList(source);
    const href =
      source.name === "a" && !source.parent?.closest(({ name }) => name === "a")
        ? this.context.addressOf(source.attr("href") ?? "")
        : undefined;
    const { language: lang, direction: dir } = emphasisOf(source) ?? {};
    const element = h(href ? "a" : this.#nameOf(source), { id, href, lang, dir, style: this.#styleOf(source) });
    if (element.name === "br" || element.name === "hr") return element;
    if (source.name === "ol") element.setAttr("type", source.attr("type")).setAttr("start", source.attr("start"));
    const written = mendNesting(
      element.append(this.#all(source.children), typeOf(source) === "footnote-number" && " "),
    );
    return isFootnoteCall(source) && source.parent?.name !== "sup" ? h("sup", {}, written) : written;
  }

  #nameOf(source: XmlElement): string {
    // The platform shows the page's title as the first heading.
    if (isHeading(source)) return `h${Math.min(this.context.levelOf(source) + 1, 6)}`;
    const name = source.ns === NS.xhtml ? source.name : "";
    if (Object.hasOwn(OLDER, name)) return OLDER[name] as string;
    const { bold, italic, term } = emphasisOf(source) ?? {};
    if (name === "span" && (bold || term)) return "strong";
    if (name === "em" && !italic) return "span";
    if (name !== "a" && (PHRASING.has(name) || BLOCKS.has(name))) return name;
    if (name !== "a") this.context.book.losses.element(source);
    return "span";
  }

  #styleOf(source: XmlElement): string | undefined {
    const { italic, underline, strike, smallCaps, colour, bold } = emphasisOf(source) ?? {};
    const [type, align, accent] = [
      typeOf(source),
      alignmentOf(source),
      TONE_COLOURS[toneOf(source)?.colour ?? ""] ?? this.context.book.brand.colors?.primary ?? "#456a85",
    ];
    const passage = passageOf(source);
    const isNumber = source.hasClass("os-number") || source.hasClass("os-title-label");
    const rules = [
      italic && !/^(?:em|i|cite)$/.test(source.name) && "font-style:italic",
      bold === false && "font-weight:normal",
      (isNumber || source.name === "dt" || (isTitle(source) && !isHeading(source))) && "font-weight:bold",
      (underline || strike) && `text-decoration:${strike ? "line-through" : "underline"}`,
      smallCaps && "font-variant:small-caps",
      colour && `color:${colour}`,
      align && `text-align:${align}`,
      /^(?:note|example|rule|abstract)$/.test(type ?? "") &&
        source.name !== "span" &&
        `margin:1em 0;padding:0.5em 1em;border-left:4px solid ${accent}`,
      (/^(?:exercise|solution|exercise-question|question-solution)$/.test(type ?? "") ||
        /\bos-(?:figure|table)\b/.test(source.attr("class") ?? "")) &&
        "margin:1em 0",
      passage &&
        (passage === "annotation"
          ? "padding:0.3em 0.6em;background-color:#fdf7ec"
          : `margin-left:1em;padding-left:0.8em;border-left:3px ${PASSAGE_RULES[passage]} #999999`),
      type === "equation" && "margin:0.8em 0;text-align:center",
      source.hasClass("os-equation-number") && "text-align:right",
      // The number of an exercise stands beside its first line.
      isNumber && source.parent?.elements().some(isContainer) && "float:left",
      source.hasClass("os-divider") && source.parent?.elements().some(isContainer) && "float:left;margin-right:0.4em",
      isCaption(source) && "font-size:90%",
      (source.hasClass("written-markers") || source.hasClass("no-markers")) && "list-style-type:none",
      source.attr("data-media") === "screenreader" && "font-size:0",
    ];
    return rules.filter(Boolean).join(";") || undefined;
  }

  #picture(source: XmlElement): XmlElement {
    const picture = this.context.book.pictureOf(source);
    this.pictures.add(picture);
    const width = Math.max(1, Math.round(displaySize(source, picture, ROOM).width / 0.75));
    return h("img", {
      src: this.context.base + picturePath(picture),
      alt: source.attr("alt") ?? "",
      width,
      style: "max-width:100%;height:auto",
    });
  }

  #table(source: XmlElement): XmlElement {
    const grid = gridOf(source);
    const ruling = rulingOf(grid);
    const caption = source.child("caption");
    const rows = grid.map((line, index) => {
      const cells = cellsStartingIn(line, index).map(
        ({ element, isHead, columnSpan, rowSpan, align, verticalAlign, rules, tail, turned, shaded }) => {
          if (element && turned)
            this.context.book.losses.other(element, 'the rotation of a table\'s entry (rotate="1")');
          const style = [
            "padding:0.3em 0.6em",
            ruling !== "none" && Object.values(rules).some(Boolean) && `border:${RULE}`,
            tail && `padding-right:${(0.6 + tail * 0.55).toFixed(2)}em`,
            shaded && "background-color:#eeeeee",
            align && `text-align:${align}`,
            verticalAlign && `vertical-align:${verticalAlign}`,
          ];
          const attributes = {
            id: element && this.context.idOf(element),
            scope: isHead && (line.group === "thead" ? "col" : "row"),
            colspan: columnSpan > 1 && columnSpan,
            rowspan: rowSpan > 1 && rowSpan,
            style: style.filter(Boolean).join(";"),
          };
          return mendNesting(h(isHead ? "th" : "td", attributes, this.#all(element?.children ?? [])));
        },
      );
      return h("tr", { id: this.context.idOf(line.element) }, cells);
    });
    const attributes = { summary: descriptionOf(source), style: "border-collapse:collapse" };
    return h("table", attributes, caption && h("caption", {}, this.#all(caption.children)), h("tbody", {}, rows));
  }
}

function isContainer(element: XmlElement): boolean {
  return element.hasClass("os-problem-container") || element.hasClass("os-solution-container");
}
