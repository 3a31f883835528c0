import { distance } from "fastest-levenshtein";

/** The candidate that a word is most likely a slip for, if one is near enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(word.length - 1, word.length < 4 ? 1 : word.length < 12 ? 2 : 3);
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best;
}

/** A hint that starts with the near miss, where there is one. */
export function didYouMean(suggestion: string | undefined, otherwise: string): string {
  return suggestion ? `Did you mean "${suggestion}"? ${otherwise}` : otherwise;
}

/** `a, b or c`. */
export function either(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words.join("");
}
