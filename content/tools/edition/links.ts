import { webAddress } from "../../book/addresses.ts";
import type { Report } from "../../diagnostics/index.ts";
import { extentOf } from "../../source/repository/extent.ts";
import type { Link, Page } from "../../source/repository/index.ts";
import type { Rewrite } from "../../source/resources/rewrite.ts";
import { escapeAttribute, escapeText, type Position, positionOf, type XmlElement } from "../../xml/index.ts";
import { tagNameOf } from "../authoring/edits.ts";
import { linkLeftOut } from "./problems.ts";
import type { ChosenPage } from "./selection.ts";
import type { Home, Source } from "./sources.ts";

const PAGE_ATTRIBUTES = ["document", "version", "target-id", "target"];

/** No source's name has two hyphens in a row, so ids from different sources never collide. */
export function composedId({ name }: Home, id: string): string {
  return `${name}--${id}`;
}

/** Points the links between pages at the edition's own copy, or else at the source book on the web. */
export class Links {
  constructor(
    private readonly pages: readonly ChosenPage[],
    private readonly sources: ReadonlyMap<string, Source>,
    private readonly report: Report,
  ) {}

  /** The id of a page in the edition, if it is there. Two sources may be two books of one repository. */
  idOf(home: Home, id: string): string | undefined {
    const copies = this.pages.filter((page) => page.id === id && page.home.folder === home.folder);
    const page = copies.find((one) => one.home === home) ?? copies[0];
    return page && composedId(page.home, id);
  }

  async redirect({ element, target }: Link, page: Page, from: Home, rewrite: Rewrite): Promise<void> {
    if (target.kind !== "page" || !target.document) return;
    // A page of the edition's own names a source's page as `SOURCE:ID`.
    const [, name = "", inSource = ""] = (!this.sources.has(from.name) && /^([^:]+):(.+)$/.exec(target.document)) || [];
    const source = this.sources.get(name || from.name);
    const document = source && name ? inSource : target.document;
    const kept = this.idOf(source ?? from, document);
    if (kept) return rewrite.setAttribute(element, "document", kept);
    const holders = source?.repository.booksByPage().get(document);
    const holder = holders?.find(({ slug }) => slug === source?.main.book.slug) ?? holders?.at(-1);
    // The source has no such page either, and the checks say so.
    if (!source || !holder) return;

    const book = await source.read(holder);
    const { uuid = "", title = document } = book.pages.get(document) ?? {};
    const at = positionOf(element) as Position;
    const known = from === source && source.main.labels.get(`${page.file}:${at.line}:${at.column}`);
    const label = `${known || title} (${book.collection.title})`;
    const moved = book.targets[uuid]?.moved.find(({ id }) => id === target.id);
    const fragment = moved?.fragment ?? book.targets[uuid]?.kept.find((id) => id === target.id);
    const [pageUrl, slug] = [source.stated.pageUrl ?? book.pageUrl, book.slugs.get(moved?.page ?? uuid)];
    const url =
      pageUrl && slug
        ? webAddress(pageUrl, holder.slug, slug) + (fragment ? `#${encodeURIComponent(fragment)}` : "")
        : source.stated.address;
    if (!url) this.report(linkLeftOut({ ...at, file: from.shown(at.file) }, { source: source.name, label }));
    leadOut(element, rewrite, label, url);
  }
}

/** A link keeps its own words. One that has none gets the label. */
function leadOut(link: XmlElement, rewrite: Rewrite, label: string, url: string | undefined): void {
  const { start, contentStart, contentEnd, end } = extentOf(link);
  const isEmpty = link.elements().length === 0 && !link.text().trim();
  if (link.name !== "link" && link.name !== "cnxn") {
    for (const name of PAGE_ATTRIBUTES) rewrite.removeAttribute(link, name);
    if (url) rewrite.setAttribute(link, "url", url);
    if (isEmpty) rewrite.replace(end, end, escapeText(label));
    return;
  }
  const name = tagNameOf(link).replace(/\w+$/, url ? "link" : "span");
  const attributes = Object.entries({ id: link.attr("id"), url }).flatMap(([key, value]) =>
    value ? ` ${key}="${escapeAttribute(value)}"` : [],
  );
  const [opening, closing] = attributes.length > 0 ? [`<${name}${attributes.join("")}>`, `</${name}>`] : ["", ""];
  if (isEmpty) rewrite.replace(start, end, opening + escapeText(label) + closing);
  else {
    rewrite.replace(start, contentStart, opening);
    rewrite.replace(contentEnd, end, closing);
  }
}
