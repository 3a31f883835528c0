import type { Place, Report } from "../../../diagnostics/index.ts";
import type { Book, TocEntry } from "../../repository/index.ts";
import { isUuid } from "../metadata.ts";
import type { PageSummary } from "../page/summary.ts";
import { isAncillary, type Survey } from "../survey.ts";
import { sameAddress, sharedUuid } from "./problems.ts";

/** Each owner of a shared UUID is told, because nothing says which of them is the copy. */
export function checkUuids({ collections, pages }: Survey, report: Report): void {
  const owners = new Map<string, Map<string, Place>>();
  const add = (uuid: string, file: string, place: Place): void => {
    if (isUuid(uuid)) owners.set(uuid, (owners.get(uuid) ?? new Map()).set(file, place));
  };
  for (const { uuid, file, metadata } of collections.values()) add(uuid, file, metadata.fields("uuid")[0]);
  for (const { uuid, file, uuidAt } of pages.values()) add(uuid, file, uuidAt);
  for (const [uuid, places] of owners) {
    const [first = "", second] = places.keys();
    if (!second) continue;
    for (const [file, place] of places) report(sharedUuid(place, { uuid, other: file === first ? second : first }));
  }
}

/**
 * A page's slug depends on the number that the style gives it, so most clashes show only after baking. These are
 * certain before: `dummy` numbers nothing, and no style numbers a preface or a chapter's introduction.
 */
export function checkAddresses(book: Book, entries: readonly TocEntry[], survey: Survey, report: Report): void {
  const { files } = survey.repository;
  const ownStyles = files.find("styles").kind === "folder" ? files.entries("styles") : [];
  // A style of the repository's own may number anything.
  if (ownStyles.some(({ name }) => name.replace(/\.\w+$/, "") === book.style)) return;
  const visit = (siblings: readonly TocEntry[], seen: Map<string, PageSummary>): void => {
    for (const entry of siblings) {
      if (entry.kind !== "page") visit(entry.entries, book.style === "dummy" ? seen : new Map());
      const page = entry.kind === "page" ? survey.pages.get(entry.id) : undefined;
      if (!page?.title || isAncillary(page) || !isUnnumbered(page, book, siblings === entries)) continue;
      const slug = roughSlug(page.title);
      const other = seen.get(slug) ?? page;
      if (slug && other !== page)
        report(sameAddress(page.titleAt, { book: book.slug, file: page.file, other: other.file }));
      seen.set(slug, other);
    }
  };
  visit(entries, new Map());
}

function isUnnumbered({ classes }: PageSummary, { style }: Book, atTop: boolean): boolean {
  return style === "dummy" || classes.includes(atTop ? "preface" : "introduction");
}

/** Titles that agree in this have one slug. The real slug needs tables that take a tenth of a second to load. */
function roughSlug(title: string): string {
  const letters = title.normalize("NFD").replace(/(?<=[a-z])\p{M}+|['’]/giu, "");
  return letters
    .toLowerCase()
    .replace(/[^a-z\d\P{ASCII}]+/gu, " ")
    .trim();
}
