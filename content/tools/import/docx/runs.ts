import { properSymbols } from "../../../assemble/cnxml/characters.ts";
import { type Content, markPosition, type XmlElement } from "../../../xml/index.ts";
import { cnxml, fill, wordsOf } from "../manuscript.ts";
import type { Context } from "./context.ts";
import { readDrawing } from "./drawings.ts";
import { mathOf, symbolOf } from "./math.ts";
import { attribute, isOn, setting } from "./package.ts";
import { isMonospaced } from "./styles.ts";

/** What a paragraph holds beside its line of text. */
export interface Extras {
  anchors: string[];
  /** The content of its text boxes. */
  boxes: XmlElement[];
  /** Of its largest letters, in half points. */
  size: number;
}

/** Of alternatives, the first is the richest. */
export function chosen(alternatives: XmlElement): XmlElement | undefined {
  return alternatives.child("Choice") ?? alternatives.child("Fallback");
}

/** Reads the text of paragraphs. A field, such as a cross-reference, may begin in one and end in another. */
export class Runs {
  readonly #fields: { code: string; hasResult: boolean }[] = [];
  #isContentsListed = false;

  constructor(private readonly context: Context) {}

  read(parent: XmlElement | undefined, extras: Extras): Content {
    return parent?.elements().map((element) => this.#one(element, extras));
  }

  #one(element: XmlElement, extras: Extras): Content {
    const { context } = this;
    switch (element.name) {
      case "r":
        return this.#run(element, extras);
      case "hyperlink": {
        const address = context.relationships.get(attribute(element, "id") ?? "")?.target;
        return this.#link(address, attribute(element, "anchor"), this.read(element, extras));
      }
      case "fldSimple": {
        this.#fields.push({ code: attribute(element, "instr") ?? "", hasResult: true });
        const content = this.read(element, extras);
        this.#fields.pop();
        return content;
      }
      case "bookmarkStart":
        return void extras.anchors.push(attribute(element, "name") ?? "");
      case "oMathPara":
        return element.findAll(({ name }) => name === "oMath").map((formula) => this.#math(formula, true));
      case "oMath":
        return this.#math(element, false);
      case "AlternateContent":
        return this.read(chosen(element), extras);
      default:
        return /Pr$|^(?:del|moveFrom)$/.test(element.name) ? undefined : this.read(element, extras);
    }
  }

  #math(formula: XmlElement, display: boolean): Content {
    const math = mathOf(formula, display, (name) =>
      this.context.lose(`Of the part "${name}" of a formula, only the signs are kept.`),
    );
    return math.children.length > 0 && !this.#inContents() && math;
  }

  #link(address: string | undefined, anchor: string | undefined, content: Content): Content {
    const to = `${address ?? ""}${anchor ? `#${anchor}` : ""}`;
    return to ? markPosition(cnxml("link", { to }, content), this.context.here()) : content;
  }

  #inContents(): boolean {
    const isContents = this.#fields.some(({ code, hasResult }) => hasResult && /^\s*(?:TOC|INDEX)\b/i.test(code));
    if (isContents && !this.#isContentsListed)
      this.context.lose("Word's table of contents or index is left out, since Nisaba makes its own.");
    this.#isContentsListed ||= isContents;
    return isContents;
  }

  #run(run: XmlElement, extras: Extras): Content {
    const own = run.child("rPr");
    const style = setting(own, "rStyle");
    const properties = [own, ...this.context.styles.chain(style).map((one) => one.child("rPr"))];
    const has = (name: string): boolean | undefined =>
      properties.map((one) => isOn(one, name)).find((value) => value !== undefined);
    const font = attribute(own?.child("rFonts"), "ascii");
    const plain: Content[] = [];
    const pieces = (parent: XmlElement | undefined): Content[] =>
      parent
        ?.elements()
        .flatMap((child) =>
          child.name === "AlternateContent" ? pieces(chosen(child)) : [this.#piece(child, font, extras, plain)],
        ) ?? [];
    let content: Content = pieces(run).filter(Boolean);
    const text = run
      .elements("t")
      .map((one) => one.text())
      .join("")
      .trim();
    if (has("vanish") && text) return void this.context.lose(`The hidden text "${text}" is left out.`);
    if ((content as Content[]).length === 0) return plain;
    if (text && (has("strike") || has("dstrike")))
      this.context.lose(`"${text}" was struck through, and is now plain text.`, "Delete it if it should go.");
    if (text) extras.size = Math.max(extras.size, Number(setting(own, "sz")) || 0);

    const names = this.context.styles.names(style).join();
    const shift = properties.map((one) => setting(one, "vertAlign")).find(Boolean);
    const isTerm = /^(?:key)?term\b/.test(names);
    const wrappers = [
      (properties.some(isMonospaced) || /code|verbatim|sourcetext/.test(names)) && cnxml("code"),
      shift !== "baseline" && shift && cnxml(shift === "subscript" ? "sub" : "sup"),
      has("smallCaps") && cnxml("emphasis", { effect: "smallcaps" }),
      has("u") &&
        !/link/.test(names) &&
        !run.parent?.name.includes("link") &&
        cnxml("emphasis", { effect: "underline" }),
      has("i") && cnxml("emphasis", { effect: "italics" }),
      isTerm ? cnxml("term") : has("b") && cnxml("emphasis", { effect: "bold" }),
    ];
    for (const wrapper of wrappers) if (wrapper) content = wrapper.append(content);
    return [this.#inField(content), plain];
  }

  #inField(content: Content): Content {
    for (const { code } of this.#fields.toReversed()) {
      const reference = /^\s*REF\s+"?([^\s"]+)/i.exec(code)?.[1];
      if (reference) return this.#link(undefined, reference, content);
      if (/^\s*HYPERLINK\b/i.test(code)) {
        return this.#link(
          /^\s*\w+\s+(?:"([^"]*)"|([^\s\\]\S*))/.exec(code)?.slice(1).find(Boolean),
          /\\l\s+"([^"]*)"/.exec(code)?.[1],
          content,
        );
      }
    }
    return content;
  }

  /** What takes no emphasis, such as a picture or a footnote, goes into `plain`. */
  #piece(child: XmlElement, font: string | undefined, extras: Extras, plain: Content[]): Content {
    const { context } = this;
    const field = this.#fields.at(-1);
    if (child.name === "fldChar") {
      const type = attribute(child, "fldCharType");
      if (type === "begin") this.#fields.push({ code: "", hasResult: false });
      else if (type === "separate" && field) field.hasResult = true;
      else if (/^\s*PAGEREF\b/i.test(this.#fields.pop()?.code ?? "") && !this.#inContents()) {
        context.lose(
          "A reference to a page's number keeps the number that it had in Word.",
          "Refer to the section or the figure instead.",
        );
      }
      return undefined;
    }
    if (child.name === "instrText" && field) field.code += child.text();
    if (this.#fields.some(({ hasResult }) => !hasResult) || this.#inContents()) return undefined;
    switch (child.name) {
      case "t":
        return this.#text(
          font === "Symbol"
            ? child.text().replace(/[!-~¡-þ]/g, (one) => String.fromCharCode(0xf000 + one.charCodeAt(0)))
            : child.text(),
          font,
        );
      case "sym":
        return this.#text(symbolOf(child), attribute(child, "font"));
      case "tab":
      case "ptab":
        return "\t";
      case "noBreakHyphen":
        return "\u2011";
      case "br":
      case "cr":
        return /^(?:page|column)$/.test(attribute(child, "type") ?? "") ? " " : cnxml("newline");
      case "footnoteReference":
      case "endnoteReference": {
        const blocks = context.note(child.name.replace("Reference", ""), attribute(child, "id"));
        if (!blocks) context.lose("The text of a footnote is missing from the file.");
        return void (blocks?.length && plain.push(fill(cnxml("footnote"), blocks)));
      }
      case "commentReference":
        return void context.lose(
          `The comment "${context.note("comment", attribute(child, "id"))?.map(wordsOf).join(" ")}" is left out.`,
        );
      case "drawing":
      case "pict":
      case "object": {
        const { media, boxes } = readDrawing(child, context);
        extras.boxes.push(...boxes);
        return void plain.push(media.map((one) => markPosition(one, context.here())));
      }
      case "ruby":
        return [this.read(child.child("rubyBase"), extras), "(", this.read(child.child("rt"), extras), ")"];
      default:
        return undefined;
    }
  }

  #text(text: string, font: string | undefined): string {
    if (!/dings/i.test(font ?? "") || !text.trim()) return properSymbols(text);
    this.context.lose(`A sign from the font ${font} is now "□".`, "Type the real character in its place.");
    return text.replace(/\S/gu, "□");
  }
}
