import { setImmediate } from "node:timers/promises";
import type { BookMetadata } from "../../../schemas/web.ts";
import { UsageError } from "../../../support/errors.ts";
import { pageFile } from "../../../support/web-names.ts";
import { parseXml } from "../../xml/index.ts";
import type { Edition } from "./edition.ts";
import { pairUp } from "./matching.ts";
import { type Counted, renumberings } from "./numbers.ts";
import { type Entry, entriesOf, movedParts, pairEntries } from "./outline.ts";
import { findEdits, type NewNumbers, noCounts, passageOf } from "./passages.ts";
import { type Reading, readPage } from "./reading.ts";
import type { BookDiff, Diff, PageChange, Part } from "./types.ts";

/** One book of one edition. */
interface Side {
  edition: Edition;
  book: BookMetadata;
  entries: Entry[];
}

/** A page whose files differ, or that only one edition has. */
interface Unlike {
  old: Entry | undefined;
  now: Entry | undefined;
  before: Reading;
  after: Reading;
}

const NO_PAGE: Reading = { blocks: [], numbered: [], layout: "" };

/** What a reader would find changed from one edition to the other. */
export async function compare(before: Edition, after: Edition): Promise<Diff> {
  const pairs = pairUp(before.books, after.books, [({ id, slug }) => id + slug, ({ id }) => id, ({ slug }) => slug]);
  const side = (edition: Edition, book: BookMetadata): Side => ({ edition, book, entries: entriesOf(book) });
  const books: BookDiff[] = [];
  for (const book of after.books) {
    const old = pairs.get(book);
    const status = before.unbuilt?.includes(book.slug) ? "unbuilt" : "added";
    books.push(old ? await compareBook(side(before, old), side(after, book)) : blank(book, status));
  }
  for (const book of before.books.filter((one) => ![...pairs.values()].includes(one)))
    books.push(blank(book, after.unbuilt?.includes(book.slug) ? "unbuilt" : "removed"));
  return { before: before.name, after: after.name, books: books.sort((a, b) => a.slug.localeCompare(b.slug)) };
}

function blank({ slug, title }: BookMetadata, status: BookDiff["status"]): BookDiff {
  const lists = { details: [], added: [], removed: [], moved: [], changed: [], addresses: [], renumbered: [] };
  return { slug, title, status, ...lists, counts: noCounts() };
}

async function compareBook(before: Side, after: Side): Promise<BookDiff> {
  const pairs = pairEntries(before.entries, after.entries);
  const kept = new Set(pairs.values());
  const gone = before.entries.filter((entry) => !kept.has(entry));
  const unlike: Unlike[] = [];
  for (const [old, now] of [...after.entries.map((one) => [pairs.get(one), one]), ...gone.map((one) => [one])]) {
    if ((now ?? old)?.part.kind !== "page") continue;
    const [a, b] = await Promise.all([old && textOf(before, old), now && textOf(after, now)]);
    if (a === b) continue;
    unlike.push({ old, now, before: read(a, old), after: read(b, now) });
    // A service has other work to do meanwhile.
    await setImmediate();
  }
  const outline = countedEntries(after.entries, gone, pairs);
  const changed = changedPages(
    unlike,
    new Set(outline.flatMap((one) => (one.before === one.after ? [] : `${one.before} ${one.after}`))),
  );
  const lists = {
    details: details(before.book, after.book, pairs),
    added: after.entries.filter((entry) => !pairs.has(entry)).map(({ part }) => part),
    removed: gone.map(({ part }) => part),
    moved: movedParts(before.entries, after.entries, pairs, after.book.title),
    changed,
    addresses: after.entries.flatMap((entry) => {
      const [{ id, kind, title, slug }, old] = [entry.part, pairs.get(entry)?.part.slug];
      return kind === "page" && old && old !== slug ? { id, title, before: old, after: slug } : [];
    }),
    renumbered: renumberings([...outline, ...countedThings(unlike)]),
  };
  const diff = blank(after.book, Object.values(lists).some((list) => list.length > 0) ? "changed" : "same");
  for (const { counts } of changed)
    for (const what of ["words", "formulas", "pictures"] as const)
      for (const how of ["added", "removed"] as const) diff.counts[what][how] += counts[what][how];
  return { ...diff, ...lists };
}

/** Without the version, which every link holds. Most pages are then the same, and need not be parsed. */
async function textOf({ edition, book }: Side, { part }: Entry): Promise<string> {
  const path = `contents/${pageFile(book, part.id)}.xhtml`;
  const data = await edition.read(path);
  if (!data) throw new UsageError(`${edition.name} lacks the page ${path}. Build it again.`);
  return data.toString().replaceAll(`@${book.version}`, "@0");
}

function read(text: string | undefined, entry: Entry | undefined): Reading {
  return text === undefined ? NO_PAGE : readPage(parseXml(text, entry?.part.slug));
}

function changedPages(unlike: Unlike[], newNumbers: NewNumbers): PageChange[] {
  const pages = unlike.map((page) => ({
    page,
    title: (page.now ?? page.old)?.part.title ?? "",
    before: page.before.blocks,
    after: page.after.blocks,
  }));
  return [...findEdits(pages, newNumbers)].flatMap(([{ page }, edits]) => {
    if (!page.now) return [];
    const counts = noCounts();
    const passages = edits.flatMap((edit) => passageOf(edit, counts, newNumbers) ?? []);
    const restyled = page.before.layout !== page.after.layout;
    return passages.length > 0 || restyled ? { ...page.now.part, counts, passages } : [];
  });
}

function details(before: BookMetadata, after: BookMetadata, pairs: Map<Entry, Entry>): BookDiff["details"] {
  const groups = [...pairs].filter(([{ part }]) => part.kind !== "page");
  return [
    { name: "title", before: before.title, after: after.title },
    { name: "slug", before: before.slug, after: after.slug },
    { name: "id", before: before.id, after: after.id },
    { name: "language", before: before.language, after: after.language },
    { name: "licence", before: before.license.url, after: after.license.url },
    ...groups.map(([now, old]) => ({ name: `title of a ${now.part.kind}`, before: old.name, after: now.name })),
  ].filter((detail) => detail.before !== detail.after);
}

function countedEntries(entries: Entry[], gone: Entry[], pairs: Map<Entry, Entry>): Counted[] {
  const about = ({ kind, slug }: Part): Counted => ({ kind, label: "", page: slug });
  return [
    ...entries.map((entry) => ({ ...about(entry.part), before: pairs.get(entry)?.number, after: entry.number })),
    ...gone.map(({ part, number }) => ({ ...about(part), before: number })),
  ].filter((one: Counted) => one.before || one.after);
}

function countedThings(unlike: Unlike[]): Counted[] {
  const things = (side: "before" | "after") =>
    unlike.flatMap((page, at) =>
      page[side].numbered.map((thing) => ({ ...thing, at, page: (page.now ?? page.old)?.part.slug ?? "" })),
    );
  const [before, after] = [things("before"), things("after")];
  // An id is unique only within the page that it was written in, and an author may change it.
  const pairs = pairUp(before, after, [
    ({ at, id, content }) => `${at} ${id} ${content}`,
    ({ id, content }) => `${id} ${content}`,
    ({ at, kind, content }) => `${at} ${kind} ${content}`,
    ({ at, kind, id }) => (id ? `${at} ${kind} ${id}` : undefined),
  ]);
  const kept = new Set(pairs.values());
  return [
    ...after.map((thing) => ({ ...thing, before: pairs.get(thing)?.number, after: thing.number })),
    ...before.filter((thing) => !kept.has(thing)).map((thing) => ({ ...thing, before: thing.number })),
  ];
}
