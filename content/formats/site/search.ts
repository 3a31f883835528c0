import { isFootnoteCall, isForScreenReaders, isHeading, plainText } from "../../book/index.ts";
import { PHRASING } from "../../book/nesting.ts";
import { NS, type XmlElement } from "../../xml/index.ts";
import { chapterOf, type Entry } from "./contents.ts";

/** A stretch of a page that a search result can lead to. */
export type Passage = [id: string, heading: string, text: string];

export function passagesOf(content: XmlElement): Passage[] {
  const passages: Passage[] = [];
  const read = (root: XmlElement, id: string, heading: XmlElement | undefined): void => {
    const passage: Passage = [id, heading ? plainText(heading) : "", ""];
    passages.push(passage);
    passage[2] = textOf(root, heading).replace(/\s+/g, " ").trim();
  };
  const textOf = (element: XmlElement, heading: XmlElement | undefined): string => {
    let text = "";
    for (const child of element.children) {
      if (child.kind === "text") text += child.value;
      else if (child.kind !== "element" || child === heading) continue;
      else if (child.ns !== NS.xhtml) text += ` ${child.text().normalize("NFKC")} `;
      else if (isFootnoteCall(child) || isForScreenReaders(child)) text += " ";
      else if (startsPassage(child)) read(child, child.attr("id") as string, headingOf(child));
      else if (PHRASING.has(child.name) && child.name !== "br") text += textOf(child, heading);
      else text += ` ${textOf(child, heading)} `;
    }
    return text;
  };
  read(content, "", undefined);
  return passages;
}

/** The text of a book for `browser/search.js`, which indexes it when a reader first searches. */
export class SearchText {
  readonly #pages: [slug: string, title: string, chapter: string][] = [];
  readonly #passages: [page: number, ...Passage][] = [];

  add(entry: Entry, passages: readonly Passage[]): void {
    const page = this.#pages.push([entry.slug, entry.text, chapterOf(entry)?.text ?? ""]) - 1;
    for (const passage of passages) this.#passages.push([page, ...passage]);
  }

  /** A script, because a page that was opened from a disk may not fetch JSON. */
  script(): string {
    return `nisabaSearch.book = ${JSON.stringify({ pages: this.#pages, passages: this.#passages })};\n`;
  }
}

function headingOf(element: XmlElement): XmlElement | undefined {
  const first = element.children.find((child) => child.kind === "element");
  return first && (isHeading(first) || first.name === "dt") ? first : undefined;
}

function startsPassage(element: XmlElement): boolean {
  const { name } = element;
  const whole = name === "section" || name === "dl" || element.attr("data-type") === "example";
  return whole && element.attr("id") !== undefined;
}
