import { randomUUID } from "node:crypto";
import { UsageError } from "../../../support/errors.ts";
import { ANCILLARY_CLASS } from "../../source/repository/ancillary.ts";
import { type Collection, pagesOf, type Repository, type TocEntry } from "../../source/repository/index.ts";
import { escapeAttribute, escapeText, NS, type SourceText, type XmlElement } from "../../xml/index.ts";
import { insertion, markup, portableText, textReplacement } from "./collection-text.ts";
import { type Edit, removal, sourceOf } from "./edits.ts";

/** An entry of a table of contents, by the positions that lead to it, counted from 0. */
export interface EntryAddress {
  book: string;
  path: number[];
  /** The page's id or the chapter's title. If the entry is another one by now, the request is refused. */
  expect?: string;
}

/** A place for an entry: in the unit or chapter `parent` (else the book), before the entry `index` (else last). */
export interface Destination {
  book: string;
  parent?: number[];
  index?: number;
}

export interface Change {
  edits: { source: SourceText; edit: Edit }[];
  newPage?: { id: string; file: string; text: string };
}

/** Adds a new page with this title, or the existing page `id`. */
export function addPage(
  repository: Repository,
  to: Destination & { title?: string; id?: string; ancillary?: boolean },
): Change {
  const id = to.id ?? nextPageId(repository);
  const { collection, insert } = destination(repository, to);
  if (to.id !== undefined && !repository.hasPage(id)) throw new UsageError(`There is no page ${id}.`);
  refuseRepeatedPage(collection, id);
  const edits = [insert(markup(collection.root, NS.collxml, "module", ` document="${escapeAttribute(id)}"`))];
  if (to.id !== undefined) return { edits };
  return {
    edits,
    newPage: { id, file: repository.pageFile(id), text: newPage(id, cleanTitle(to.title), to.ancillary) },
  };
}

export function addChapter(repository: Repository, to: Destination & { title: string }): Change {
  const { collection, insert } = destination(repository, to);
  const title = cleanTitle(to.title);
  refuseRepeatedTitle(collection, title);
  const { root } = collection;
  const parts = [markup(root, NS.mdml, "title", "", escapeText(title)), markup(root, NS.collxml, "content", "")];
  return { edits: [insert(markup(root, NS.collxml, "subcollection", "", `\n  ${parts.join("\n  ")}\n`))] };
}

/** The destination's positions are those from before the move. */
export function moveEntry(repository: Repository, { to, ...from }: EntryAddress & { to: Destination }): Change {
  const { collection: source, entry } = locate(repository, from);
  const { collection, list, insert } = destination(repository, to);
  if (list.closest((element) => element === entry.element))
    throw new UsageError("A chapter cannot be moved into itself.");
  if (collection !== source) {
    for (const { id } of pagesOf([entry])) refuseRepeatedPage(collection, id);
    for (const { title } of groupsOf([entry])) refuseRepeatedTitle(collection, title);
  }
  return {
    edits: [insert(portableText(entry.element, collection.root)), edited(entry.element, removal(entry.element))],
  };
}

/** Changes a chapter's title, or both of a page's. A page keeps its id. */
export function renameEntry(repository: Repository, address: EntryAddress & { title: string }): Change {
  const { collection, entry } = locate(repository, address);
  const title = cleanTitle(address.title);
  if (entry.kind !== "page" && entry.title !== title) refuseRepeatedTitle(collection, title);
  const page = entry.kind === "page" ? repository.readPage(entry.id) : undefined;
  const holder = page?.root ?? entry.element;
  const own = holder.child("title") ?? holder.child("name");
  if (!own) throw new UsageError(`The ${entry.kind} has no title element to change.`);
  const copies = page ? [...page.metadata.fields("title"), ...entry.element.elements("title")] : [];
  return { edits: [own, ...copies].map((element) => edited(element, textReplacement(element, title))) };
}

/** Takes an entry out of the table of contents. No file is deleted. */
export function removeEntry(repository: Repository, address: EntryAddress): Change {
  const { element } = locate(repository, address).entry;
  return { edits: [edited(element, removal(element))] };
}

function edited(element: XmlElement, edit: Edit): Change["edits"][number] {
  return { source: sourceOf(element), edit };
}

function collectionOf(repository: Repository, slug: string): Collection {
  const book = repository.book(slug);
  if (!book) throw new UsageError(`There is no book "${slug}".`);
  return repository.collection(book);
}

function locate(
  repository: Repository,
  { book, path, expect }: EntryAddress,
): { collection: Collection; entry: TocEntry } {
  const collection = collectionOf(repository, book);
  let [entry, entries]: [TocEntry | undefined, TocEntry[]] = [undefined, collection.entries];
  for (const step of path) {
    entry = entries[step];
    entries = entry && entry.kind !== "page" ? entry.entries : [];
  }
  if (!entry) throw new UsageError(`${book} has no entry ${path.join(".")}.`);
  if (expect !== undefined && expect !== (entry.kind === "page" ? entry.id : entry.title)) {
    throw new UsageError("The table of contents has changed in the meantime. Try again.");
  }
  return { collection, entry };
}

function destination(
  repository: Repository,
  { book, parent = [], index }: Destination,
): { collection: Collection; list: XmlElement; insert(text: string): Change["edits"][number] } {
  const collection = collectionOf(repository, book);
  const group = parent.length > 0 ? locate(repository, { book, path: parent }).entry : undefined;
  if (group?.kind === "page") throw new UsageError("A page cannot hold other entries.");
  const { entries } = group ?? collection;
  const list = (group?.element ?? collection.root).child("content");
  if (!list) throw new UsageError(`Add <col:content/> to ${group ? `"${group.title}"` : collection.file} first.`);
  if (index !== undefined && index > entries.length)
    throw new UsageError(`There are only ${entries.length} entries there.`);
  const before = entries[index ?? entries.length]?.element;
  return { collection, list, insert: (text) => edited(list, insertion(list, before, text)) };
}

function groupsOf(entries: readonly TocEntry[]): { title: string }[] {
  return entries.flatMap((entry) => (entry.kind === "page" ? [] : [entry, ...groupsOf(entry.entries)]));
}

function refuseRepeatedPage({ pages, slug }: Collection, id: string): void {
  if (pages.some((page) => page.id === id)) throw new UsageError(`${slug} already holds the page ${id}.`);
}

function refuseRepeatedTitle({ entries, slug }: Collection, title: string): void {
  if (groupsOf(entries).some((group) => group.title === title)) throw new UsageError(`${slug} already has "${title}".`);
}

function cleanTitle(title = ""): string {
  const clean = title.replace(/[ \p{Cc}]+/gu, " ").trim();
  if (!clean) throw new UsageError("Give it a title.");
  return clean;
}

export function nextPageId(repository: Repository): string {
  const names = [
    ...repository.files.entries(repository.roots.pages).map(({ name }) => name),
    ...repository.booksByPage().keys(),
  ];
  const highest = names.reduce((most, name) => Math.max(most, Number(/^m(\d{1,12})(?!\d)/i.exec(name)?.[1] ?? 0)), 0);
  return `m${String(highest + 1).padStart(5, "0")}`;
}

function newPage(id: string, title: string, ancillary = false): string {
  const fields =
    "\n    <md:super>\n      <md:subject-name></md:subject-name>\n      <md:tags></md:tags>\n    </md:super>";
  return `<document xmlns="${NS.cnxml}" xmlns:md="${NS.mdml}" xmlns:m="${NS.mathml}"${ancillary ? ` class="${ANCILLARY_CLASS}"` : ""}>
  <title>${escapeText(title)}</title>
  <metadata>
    <md:content-id>${id}</md:content-id>
    <md:title>${escapeText(title)}</md:title>
    <md:uuid>${randomUUID()}</md:uuid>${ancillary ? fields : ""}
  </metadata>
  <content>
    <para id="para-00001"></para>
  </content>
</document>
`;
}
