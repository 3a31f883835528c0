import type { BookMetadata, TreeNode } from "../../../schemas/web.ts";
import { uuidOf } from "../../../support/web-names.ts";
import { plainText } from "../../book/text.ts";
import { h, parseFragment } from "../../xml/index.ts";
import { align, pairUp } from "./matching.ts";
import type { MovedPart, Part } from "./types.ts";

/** An entry of a table of contents. */
export interface Entry {
  part: Part;
  /** The title without its number. */
  name: string;
  number: string | undefined;
  /** Whether an author wrote it. The id of any other follows from the titles above it, and changes with them. */
  authored: boolean;
  parent: Entry | undefined;
  children: Entry[];
}

/** Every entry of a book, in reading order. */
export function entriesOf(book: BookMetadata): Entry[] {
  const all: Entry[] = [];
  const read = (node: TreeNode, parent: Entry | undefined): Entry => {
    const label = h("span", {}, parseFragment(node.title));
    const number = label.find((part) => part.hasClass("os-number"));
    const kind = !node.contents ? "page" : node.toc_type === "unit" ? "unit" : "chapter";
    // Each chapter has its "Key Terms".
    const title = plainText(label) + (!number && kind === "page" && parent ? ` (${parent.part.title})` : "");
    const entry: Entry = {
      part: { id: uuidOf(node), kind, title, slug: node.slug },
      name: plainText(label, { without: (part) => part === number || part.hasClass("os-divider") }),
      number: number && plainText(number, { without: (part) => part.hasClass("os-part-text") }),
      authored: node.id.endsWith("@"),
      parent,
      children: [],
    };
    all.push(entry);
    entry.children = (node.contents ?? []).map((child) => read(child, entry));
    return entry;
  };
  for (const node of book.tree.contents ?? []) read(node, undefined);
  return all;
}

function authoredIn(entry: Entry): Entry[] {
  return entry.authored ? [entry] : entry.children.flatMap(authoredIn);
}

/** For each entry of the new book, the one that it was in the old. */
export function pairEntries(before: Entry[], after: Entry[]): Map<Entry, Entry> {
  const pairs = pairUp(before, after, [(entry) => (authoredIn(entry).length > 0 ? entry.part.id : undefined)]);
  // A chapter with a new title is known by its pages.
  for (const group of after.filter((entry) => !pairs.has(entry) && entry.children.length > 0)) {
    const taken = new Set(pairs.values());
    const pages = new Set(authoredIn(group).map((page) => pairs.get(page)));
    const shared = (old: Entry): number => authoredIn(old).filter((page) => pages.has(page)).length;
    const candidates = before.filter((old) => !taken.has(old) && old.part.kind === group.part.kind && shared(old) > 0);
    const [best] = candidates.sort((a, b) => shared(b) - shared(a));
    if (best) pairs.set(group, best);
  }
  const chapters = new Map(
    before.filter(({ part, number }) => part.kind === "chapter" && number).map((old) => [old.number, "gone"]),
  );
  for (const [now, old] of pairs) if (old.part.kind === "chapter" && now.number) chapters.set(old.number, now.number);
  const isOld = new Set(before);
  // What a style made is known by its title within what holds it, which may itself be paired only by the round before.
  const byTitle = (entry: Entry): string | undefined => {
    const { authored, parent, part } = entry;
    if (authored) return undefined;
    const title = part.kind === "page" && !entry.number ? entry.name : part.title;
    if (!isOld.has(entry))
      return parent && !pairs.has(parent) ? undefined : `${parent && pairs.get(parent)?.part.id} ${title}`;
    // An answer key's "Chapter 2" goes with that chapter, whatever number it gets.
    return `${parent?.part.id} ${title.replace(/[\p{L}\d]+/gu, (word) => chapters.get(word) ?? word)}`;
  };
  return pairUp(before, after, [byTitle, byTitle, byTitle, ({ part }) => part.id, byTitle], pairs);
}

/** The fewest entries whose moving explains the new order. A chapter that moves takes its pages along. */
export function movedParts(before: Entry[], after: Entry[], pairs: Map<Entry, Entry>, book: string): MovedPart[] {
  const moved = new Set<Entry>();
  const childrenOf = (all: Entry[], parent: Entry | undefined): Entry[] =>
    parent?.children ?? all.filter((entry) => !entry.parent);
  for (const parent of [undefined, ...after.filter(({ children }) => children.length > 0)]) {
    const children = childrenOf(after, parent).filter((entry) => pairs.has(entry));
    const old = parent && !pairs.has(parent) ? [] : childrenOf(before, parent && pairs.get(parent));
    for (const { same, after: entries } of align(old, children, (a, b) => pairs.get(b) === a))
      if (!same) for (const entry of entries) moved.add(entry);
  }
  // An answer key's pages only follow their chapters.
  return after
    .filter((entry) => moved.has(entry) && authoredIn(entry).length > 0)
    .map((entry) => {
      const siblings = childrenOf(after, entry.parent);
      return {
        ...entry.part,
        from: pairs.get(entry)?.parent?.part.title ?? book,
        to: entry.parent?.part.title ?? book,
        after: siblings[siblings.indexOf(entry) - 1]?.part.title,
      };
    });
}
