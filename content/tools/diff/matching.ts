import { diffArrays } from "diff";

/** Past this many differences the search costs seconds, and two lists count as having nothing in common. */
const MAX_EDITS = 1500;

/** Pairs things of two lists by the first key that they share, trying the keys in turn. Gives the old one for each new one. */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keys: ((item: Item) => string | undefined)[],
  pairs = new Map<Item, Item>(),
): Map<Item, Item> {
  for (const keyOf of keys) {
    const taken = new Set(pairs.values());
    const waiting = new Map<string, Item[]>();
    for (const item of before.toReversed()) {
      const key = taken.has(item) ? undefined : keyOf(item);
      if (key !== undefined && !waiting.get(key)?.push(item)) waiting.set(key, [item]);
    }
    for (const item of after) {
      const key = pairs.has(item) ? undefined : keyOf(item);
      const old = key === undefined ? undefined : waiting.get(key)?.pop();
      if (old) pairs.set(item, old);
    }
  }
  return pairs;
}

/** A stretch that two lists share, or one in which they differ. */
export interface Stretch<Item> {
  same: boolean;
  before: Item[];
  after: Item[];
}

export function align<Item>(before: Item[], after: Item[], equal: (a: Item, b: Item) => boolean): Stretch<Item>[] {
  const changes = diffArrays(before, after, { comparator: equal, maxEditLength: MAX_EDITS });
  if (!changes) return [{ same: false, before, after }];
  const stretches: Stretch<Item>[] = [];
  let [old, now] = [0, 0];
  for (const { added, removed, count } of changes) {
    const same = !added && !removed;
    if (same || stretches.at(-1)?.same !== false) stretches.push({ same, before: [], after: [] });
    const last = stretches.at(-1) as Stretch<Item>;
    if (!added) last.before = before.slice(old, old + count);
    if (!removed) last.after = after.slice(now, now + count);
    old += added ? 0 : count;
    now += removed ? 0 : count;
  }
  return stretches;
}
