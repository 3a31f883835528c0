import { posix } from "node:path";
import type { EditionEntry } from "../../../schemas/edition.ts";
import type { Report } from "../../diagnostics/index.ts";
import { didYouMean, nearest } from "../../diagnostics/suggest.ts";
import { pagesOf, type TocEntry } from "../../source/repository/index.ts";
import type { Path } from "../../source/repository/yaml.ts";
import type { Position } from "../../xml/index.ts";
import type { Edition } from "./file.ts";
import { invalidEdition, notInSource } from "./problems.ts";
import type { SourceBook } from "./source-book.ts";
import type { Home, Source } from "./sources.ts";

export type Chosen = ChosenPage | { title: string; entries: Chosen[]; at: Position };

export interface ChosenPage {
  home: Home;
  /** Its id and its file there. */
  id: string;
  file: string;
  /** Only if the edition gives it another. */
  title?: string | undefined;
  /** The entry of the edition's file that chose it. */
  at: Position;
}

/** A part of a source, and what is left out of it, as that book's own readers call them. */
export interface Taken {
  part: string;
  less: string;
}

export function chosenPages(entries: readonly Chosen[]): ChosenPage[] {
  return entries.flatMap((entry) => ("entries" in entry ? chosenPages(entry.entries) : entry));
}

/** Works out the edition's table of contents. */
export class Selection {
  readonly entries: Chosen[];
  readonly taken = new Map<Source, Taken[]>();

  constructor(
    private readonly edition: Edition,
    private readonly sources: ReadonlyMap<string, Source>,
    private readonly own: Home,
    private readonly manuscripts: ReadonlyMap<string, Home>,
    private readonly report: Report,
  ) {
    this.entries = this.#list(edition.data.contents, ["contents"]);
    const seen = new Map<string, ChosenPage>();
    for (const page of chosenPages(this.entries)) {
      const first = seen.get(`${page.home.name} ${page.id}`);
      seen.set(`${page.home.name} ${page.id}`, first ?? page);
      if (!first) continue;
      const reason = `The page ${page.id} is in the edition already, by line ${first.at.line}.`;
      const hint = !sources.has(page.home.name)
        ? "List a file once, and give each file a name of its own."
        : 'To move a page, leave it out of its chapter with "without".';
      report(invalidEdition(page.at, { reason, hint }));
    }
  }

  #list(entries: EditionEntry[], above: Path): Chosen[] {
    return entries.flatMap((entry, index): Chosen[] => {
      const path = [...above, index];
      const [at, title] = [this.edition.at(path), entry.title?.toString().trim().replace(/\s+/g, " ")];
      if (entry.contents)
        return [{ title: title ?? "", entries: this.#list(entry.contents, [...path, "contents"]), at }];
      if (entry.file) return this.#ownPage(entry.file, at, title);
      const source = this.sources.get(entry.from ?? "");
      const chosen = source ? this.#take(source, entry, path) : [];
      const isWholeBook = !(entry.unit ?? entry.chapter ?? entry.page);
      if (title && isWholeBook) return [{ title, entries: chosen, at }];
      return title ? chosen.map((one) => ({ ...one, title })) : chosen;
    });
  }

  #ownPage(written: string, at: Position, title: string | undefined): Chosen[] {
    const home = this.manuscripts.get(written);
    if (home) {
      const { repository } = home;
      return repository
        .pageIds()
        .map((id, index) => ({ home, id, file: repository.pageFile(id), title: index === 0 ? title : undefined, at }));
    }
    const { kind, path: file } = this.own.repository.files.find(written.replaceAll("\\", "/"));
    const { dir, name, ext } = posix.parse(file);
    if (kind === "file" && ext === ".cnxml") {
      return [{ home: this.own, id: (name === "index" && posix.basename(dir)) || name, file, title, at }];
    }
    const reason =
      kind === "file"
        ? `${written} is neither CNXML, Markdown nor Word.`
        : `There is no file ${written} in the edition's folder.`;
    const hint = "A page of your own is a .cnxml, .md or .docx file, beside the edition's file or below it.";
    this.report(invalidEdition(at, { reason, hint }));
    return [];
  }

  #take(source: Source, entry: EditionEntry, path: Path): Chosen[] {
    const { entries, title } = source.main.collection;
    const numbers = numbersOf(source.main);
    const titleOf = (one: TocEntry): string =>
      one.kind === "page" ? (source.main.pages.get(one.id)?.title ?? one.id) : one.title;
    const describe = (one: TocEntry): string => `${numbers.get(one) ?? ""} ${titleOf(one)}`.trim();
    const find = (written: string, among: TocEntry[], what: string, place: Path): TocEntry | undefined => {
      const wanted = plain(written);
      const byName = among.filter(
        (one) => numbers.get(one)?.toLowerCase() === wanted || (one.kind === "page" && one.id === written),
      );
      const found = byName.length > 0 ? byName : among.filter((one) => plain(titleOf(one)) === wanted);
      if (found.length === 1) return found[0];
      const listed = (found.length > 1 ? found : among).map((one) =>
        one.kind === "page" && !numbers.has(one) ? `${titleOf(one)} (${one.id})` : describe(one),
      );
      const near = listed.filter((one) => one.startsWith(`${written.split(".")[0]}.`));
      const some = (near.length > 0 ? near : listed).slice(0, 30).join("; ");
      const reason = `${what} ${found.length > 1 ? `has ${found.length} parts called` : "has nothing called"} "${written}".`;
      const hint = didYouMean(
        nearest(written, among.map(titleOf)),
        some ? `Give a number, a title or a page's id. It has: ${some}.` : "It has none of that kind.",
      );
      return void this.report(notInSource(this.edition.at(place), { reason, hint }));
    };
    const kind = (["unit", "chapter", "page"] as const).find((key) => entry[key] !== undefined);
    const part =
      kind &&
      find(
        String(entry[kind]).trim(),
        everyEntry(entries).filter((one) => one.kind === kind),
        `The book "${title}"`,
        [...path, kind],
      );
    if (kind && !part) return [];
    const inside = everyEntry(!part ? entries : part.kind === "page" ? [] : part.entries).filter(
      (one) => one.kind !== "unit",
    );
    const leftOut = (entry.without ?? []).flatMap(
      (name, index) =>
        find(String(name).trim(), inside, `"${part ? describe(part) : title}"`, [...path, "without", index]) ?? [],
    );
    const less = leftOut.map(describe).join(", ");
    this.taken.set(source, [...(this.taken.get(source) ?? []), { part: part ? describe(part) : title, less }]);
    const at = this.edition.at(path);
    const keep = (one: TocEntry): Chosen[] => {
      if (leftOut.includes(one)) return [];
      if (one.kind === "page") return [{ home: source, id: one.id, file: source.repository.pageFile(one.id), at }];
      const kept = one.entries.flatMap(keep);
      return kept.length > 0 || one === part ? [{ title: one.title, entries: kept, at }] : [];
    };
    return (part ? [part] : entries).flatMap(keep);
  }
}

function plain(text: string): string {
  return text.normalize("NFC").toLowerCase().replaceAll("’", "'").replace(/\s+/g, " ");
}

function everyEntry(entries: readonly TocEntry[]): TocEntry[] {
  return entries.flatMap((entry) => (entry.kind === "page" ? entry : [entry, ...everyEntry(entry.entries)]));
}

/** The numbers that the book shows. Units, and all of a book whose style numbers nothing, are counted from 1. */
function numbersOf({ collection, pages }: SourceBook): Map<TocEntry, string> {
  const all = everyEntry(collection.entries);
  const isNumbered = [...pages.values()].some(({ chapterNumber }) => chapterNumber);
  const numbers = new Map<TocEntry, string>();
  for (const entry of all) {
    const count = String(all.filter(({ kind }) => kind === entry.kind).indexOf(entry) + 1);
    const inside = pagesOf([entry]);
    const first = pages.get(inside[0]?.id ?? "");
    const number =
      entry.kind === "page" ? first?.number : entry.kind === "chapter" && isNumbered ? first?.chapterNumber : count;
    if (number) numbers.set(entry, number);
    if (entry.kind === "chapter" && !isNumbered)
      for (const [index, page] of inside.entries()) numbers.set(page, `${count}.${index + 1}`);
  }
  return numbers;
}
