import type { BookDiff, Counts, MovedPart, NewNumber, PageChange, Part, Renumbering } from "./types.ts";

/** How a book's own text is set off in a sentence. All of it goes through one of these. */
export interface Quoting {
  title(text: string): string;
  /** Numbers, labels and addresses. */
  literal(text: string): string;
}

const PLAIN: Quoting = { title: (text) => `“${text}”`, literal: (text) => text };

const WHOLE_BOOK = {
  same: "Nothing changes for a reader.",
  added: "The book is new.",
  removed: "The book is removed.",
  unbuilt: "The book is not compared, because only one of the two builds made it.",
};

function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

function listed(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** Such as "3 words added, 1 word removed". */
function describeCounts(counts: Counts): string {
  return (["added", "removed"] as const)
    .flatMap((how) => {
      const parts = Object.entries(counts).flatMap(([what, { [how]: number }]) =>
        number > 0 ? count(number, what.slice(0, -1)) : [],
      );
      return parts.length > 0 ? `${listed(parts)} ${how}` : [];
    })
    .join(", ");
}

export function describePage({ counts, passages }: PageChange): string {
  const number = (change: string): number => passages.filter((passage) => passage.change === change).length;
  const parts = [
    describeCounts(counts),
    number("moved") > 0 && `${count(number("moved"), "passage")} moved here`,
    number("left") > 0 && `${count(number("left"), "passage")} moved away`,
  ];
  const otherwise = passages.length > 0 ? "punctuation or links changed" : "only the layout changed";
  return parts.filter(Boolean).join(", ") || otherwise;
}

function describeMove({ title, from, to, after }: MovedPart, { title: quote }: Quoting): string {
  const where = from === to ? `within ${quote(to)}` : `from ${quote(from)} to ${quote(to)}`;
  return `${quote(title)} moves ${where}, ${after ? `after ${quote(after)}` : "to the beginning"}.`;
}

export function describeRenumbering({ cause, items }: Renumbering, { literal } = PLAIN): string {
  const kinds = new Map<string, number>();
  for (const { kind } of items) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  const what = listed([...kinds].map(([kind, number]) => count(number, kind === "other" ? "other item" : kind)));
  const first = items[0] as NewNumber;
  const last = items.findLast(({ kind, label }) => kind === first.kind && label === first.label) ?? first;
  const range = (side: "before" | "after"): string => (last === first ? first[side] : `${first[side]}–${last[side]}`);
  const why = cause ? `, because ${literal(cause.name)} is ${cause.change === "added" ? "new" : "removed"}` : "";
  const verb = items.length === 1 ? "gets another number" : "get other numbers";
  return `${what} ${verb}${why}: ${literal(`${first.label || first.kind} ${range("before")} → ${range("after")}`)}.`;
}

function describeParts(parts: Part[], how: string, most: number, quoting: Quoting): string[] {
  if (parts.length === 0) return [];
  const kinds = (["unit", "chapter", "page"] as const).flatMap((kind) => {
    const number = parts.filter((part) => part.kind === kind).length;
    return number > 0 ? count(number, kind) : [];
  });
  const titles = parts.slice(0, most).map(({ title }) => quoting.title(title));
  const more = parts.length > most ? [`${parts.length - most} more`] : [];
  return [`${listed(kinds)} ${parts.length === 1 ? "is" : "are"} ${how}: ${listed([...titles, ...more])}.`];
}

/** A book's changes in plain sentences, with about `most` of each kind. */
export function summaryOf(book: BookDiff, most = 10, quoting = PLAIN): string[] {
  if (book.status !== "changed") return [WHOLE_BOOK[book.status]];
  const some = (lines: string[], rest: string): string[] =>
    lines.length > most + 1 ? [...lines.slice(0, most), `${lines.length - most} more ${rest}.`] : lines;
  const { title: quote, literal } = quoting;
  const { details, added, removed, moved, changed, addresses, renumbered } = book;
  const [address] = addresses;
  const howMany = addresses.length === 1 ? "1 address changes:" : `${addresses.length} addresses change, such as`;
  const titles = details.map(
    ({ name, before, after }) => `The ${name} changes from ${quote(before)} to ${quote(after)}.`,
  );
  const kept = changed.filter(({ id }) => !added.some((part) => part.id === id));
  // A page that moves takes its exercises and terms along, from many pages to many others.
  const passing = kept.filter(({ passages }) => passages.length > 0 && passages.every((one) => one.otherPage));
  const isMany = passing.length > 2;
  const edits = kept
    .filter((page) => !isMany || !passing.includes(page))
    .map((page) => `${quote(page.title)}: ${describePage(page)}.`);
  const moves = moved.map((part) => describeMove(part, quoting));
  const numbers = renumbered.map((run) => describeRenumbering(run, quoting));
  return [
    ...some(titles, "titles change"),
    ...describeParts(added, "new", most, quoting),
    ...describeParts(removed, "removed", most, quoting),
    ...some(moves, "pages or chapters move"),
    ...some(edits, "pages change"),
    ...(isMany ? [`${passing.length} pages only gain or lose passages that move.`] : []),
    ...(address ? [`${howMany} ${literal(`${address.before} → ${address.after}`)}.`] : []),
    ...some(numbers, "runs of numbers change"),
  ];
}
