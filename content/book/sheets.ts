import { NS, type XmlElement } from "../xml/index.ts";
import { ownContent, type PrintBook } from "./book.ts";
import { isFootnote, isFootnoteCall, isHeading } from "./markup.ts";
import { allParts, isPage, type Part } from "./parts.ts";

/** A page as a file of its own. The first page of a unit or chapter also carries their headings. */
export interface Sheet {
  page: Part;
  /** The file's name, without an extension. */
  name: string;
  /** The units and chapters that begin here, outermost first. */
  opens: Part[];
  /** All that the file shows, in order. */
  content: XmlElement[];
}

/** A place that links can lead to. */
export interface Target {
  sheet: Sheet;
  /** Unique in its file, and fit for a Word bookmark as well as a URL. */
  name: string;
}

/** A book cut into files, for EPUB and DOCX. */
export class Sheets {
  readonly all: Sheet[] = [];
  readonly #places = new Map<string, { element: XmlElement; sheet: Sheet }>();
  readonly #names = new Map<XmlElement, string>();
  readonly #called = new Set<string>();
  readonly #taken = new Map<Sheet, Set<string>>();

  constructor(book: PrintBook) {
    const parts = allParts(book.parts);
    const fileNames = new Set<string>();
    let opens: Part[] = [];
    for (const part of parts) {
      if (!isPage(part)) opens.push(part);
      else {
        const content = [...opens.flatMap(ownContent), part.element];
        this.all.push({ page: part, name: fileName(part.slug, fileNames), opens, content });
        opens = [];
      }
    }
    // Chapters without pages at the very end.
    this.all.at(-1)?.content.push(...opens.flatMap(ownContent));
    const links = this.all.flatMap((sheet) => this.#index(sheet));
    for (const part of parts) this.#name(part.element.attr("id"));
    for (const id of links) this.#name(id);
  }

  /** Where `#id` leads. */
  target(href: string): Target | undefined {
    const place = this.#places.get(href.slice(1));
    const name = place && this.#names.get(place.element);
    return place && name ? { sheet: place.sheet, name } : undefined;
  }

  /** The name of an element that is a part, or that a link leads to. */
  nameOf(element: XmlElement): string | undefined {
    return this.#names.get(element);
  }

  /** The footnote that a call leads to. */
  footnote(call: XmlElement): XmlElement | undefined {
    const element = this.#places.get(call.attr("href")?.slice(1) ?? "")?.element;
    return element && isFootnote(element) ? element : undefined;
  }

  isCalled(footnote: XmlElement): boolean {
    return this.#called.has(`#${footnote.attr("id")}`);
  }

  /** Returns the ids that the sheet links to. */
  #index(sheet: Sheet): string[] {
    const links: string[] = [];
    const note = (id: string | undefined, element: XmlElement): void => {
      if (id !== undefined && !this.#places.has(id)) this.#places.set(id, { element, sheet });
    };
    for (const part of sheet.opens) note(part.element.attr("id"), part.heading);
    for (const top of sheet.content) {
      note(top.attr("id"), top);
      top.walk((element) => {
        note(element.attr("id"), element);
        const href = element.name === "a" ? element.attr("href") : undefined;
        if (href?.startsWith("#")) links.push(href.slice(1));
        if (href && isFootnoteCall(element)) this.#called.add(href);
        return element.ns === NS.xhtml;
      });
    }
    return links;
  }

  #name(id = ""): void {
    const place = this.#places.get(id);
    if (!place || this.#names.has(place.element)) return;
    const taken = this.#taken.get(place.sheet) ?? new Set<string>();
    this.#taken.set(place.sheet, taken);
    const plain = id.replace(/^auto_[0-9a-f-]{36}_/, "").replace(/\W/g, "_");
    // Word takes 40 characters, of which the first must be a letter.
    this.#names.set(place.element, unique((/^[a-z]/i.test(plain) ? plain : `id_${plain}`).slice(0, 34), taken, "_"));
  }
}

/** A slug as the name of a file, short enough for every file system. */
export function fileName(slug: string, taken: Set<string>): string {
  return unique(
    slug.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, /^[ -~]*$/.test(slug) ? 240 : 60) || "page",
    taken,
    "-",
  );
}

function unique(stem: string, taken: Set<string>, joint: string): string {
  let name = stem;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}${joint}${count}`;
  taken.add(name.toLowerCase());
  return name;
}

/**
 * The level of each heading in a page, with the page's own at 1. A style picks `h2` to `h6` for their looks, so levels
 * come from what lies in what, and none is skipped.
 */
export function headingLevels(page: Part): Map<XmlElement, number> {
  const levels = new Map([[page.heading, 1]]);
  const open: XmlElement[] = [];
  const scopeOf = ({ parent }: XmlElement): XmlElement | undefined =>
    parent?.name === "header" ? parent.parent : parent;
  const governs = (upper: XmlElement, heading: XmlElement): boolean =>
    scopeOf(upper) === scopeOf(heading)
      ? upper.name < heading.name
      : !!heading.closest((ancestor) => ancestor === scopeOf(upper));
  page.element.walk((element) => {
    if (element.ns !== NS.xhtml || element === page.heading) return false;
    if (!isHeading(element)) return true;
    while (open.length > 0 && !governs(open.at(-1) as XmlElement, element)) open.pop();
    levels.set(element, open.push(element) + 1);
    return false;
  });
  return levels;
}
