/** A name, or every name of a kind. */
export interface NameClass {
  /** Set where it stands for one name only. */
  exact?: { ns: string; local: string };
  matches(ns: string, local: string): boolean;
}

export interface ElementShape {
  kind: "element";
  name: NameClass;
  /** A function, because elements hold each other. */
  content: () => Pattern;
}

export interface AttributeShape {
  kind: "attribute";
  name: NameClass;
  /** The values to choose from, where there is such a list. */
  values?: string[];
  accepts(value: string): boolean;
}

type Shape =
  | { kind: "empty" | "notAllowed" | "text" }
  | { kind: "choice"; options: Pattern[] }
  | { kind: "group" | "interleave"; first: Pattern; second: Pattern }
  | { kind: "oneOrMore"; repeated: Pattern }
  | ElementShape
  | AttributeShape;

/** Equal patterns are one object, so what is learnt about one can be kept. */
export type Pattern = Shape & { id: number; nullable: boolean };

const known = new Map<string, Pattern>();
let count = 0;

export function leaf(shape: Shape, nullable = false): Pattern {
  return { ...shape, id: count++, nullable };
}

function shared(key: string, shape: Shape, nullable: boolean): Pattern {
  const pattern = known.get(key) ?? leaf(shape, nullable);
  known.set(key, pattern);
  return pattern;
}

export const EMPTY = leaf({ kind: "empty" }, true);
export const TEXT = leaf({ kind: "text" }, true);
export const NOT_ALLOWED = leaf({ kind: "notAllowed" });

export function choice(patterns: readonly Pattern[]): Pattern {
  const distinct = new Set(patterns.flatMap((pattern) => (pattern.kind === "choice" ? pattern.options : pattern)));
  distinct.delete(NOT_ALLOWED);
  const options = [...distinct].sort((a, b) => a.id - b.id);
  if (options.length < 2) return options[0] ?? NOT_ALLOWED;
  const nullable = options.some((option) => option.nullable);
  return shared(options.map(({ id }) => id).join("|"), { kind: "choice", options }, nullable);
}

export function pair(kind: "group" | "interleave", first: Pattern, second: Pattern): Pattern {
  if (first === NOT_ALLOWED || second === NOT_ALLOWED) return NOT_ALLOWED;
  if (first === EMPTY || second === EMPTY) return first === EMPTY ? second : first;
  return shared(`${first.id}${kind}${second.id}`, { kind, first, second }, first.nullable && second.nullable);
}

export function oneOrMore(repeated: Pattern): Pattern {
  if (repeated === NOT_ALLOWED || repeated === EMPTY) return repeated;
  return shared(`${repeated.id}+`, { kind: "oneOrMore", repeated }, repeated.nullable);
}

export function optional(pattern: Pattern): Pattern {
  return choice([pattern, EMPTY]);
}

/** The elements, attributes and text that a pattern is made of, without looking into the elements. */
export function leavesOf(pattern: Pattern): Pattern[] {
  if (pattern.kind === "choice") return pattern.options.flatMap(leavesOf);
  if (pattern.kind === "oneOrMore") return leavesOf(pattern.repeated);
  return "first" in pattern ? [...leavesOf(pattern.first), ...leavesOf(pattern.second)] : [pattern];
}

/** The pattern with each of its leaves replaced. */
export function mapLeaves(pattern: Pattern, replace: (leaf: Pattern) => Pattern): Pattern {
  const map = (part: Pattern): Pattern => mapLeaves(part, replace);
  if (pattern.kind === "choice") return choice(pattern.options.map(map));
  if (pattern.kind === "oneOrMore") return oneOrMore(map(pattern.repeated));
  return "first" in pattern ? pair(pattern.kind, map(pattern.first), map(pattern.second)) : replace(pattern);
}

/**
 * What may follow once one thing is read: the derivative of James Clark's algorithm for RELAX NG. `takes` says
 * whether a leaf matches the thing. With `skipping`, what should have come before it is passed over.
 */
export function derive(pattern: Pattern, takes: (leaf: Pattern) => boolean, skipping = false): Pattern {
  const after = (part: Pattern): Pattern => derive(part, takes, skipping);
  switch (pattern.kind) {
    case "choice":
      return choice(pattern.options.map(after));
    case "oneOrMore":
      return pair("group", after(pattern.repeated), optional(pattern));
    case "group": {
      const inFirst = pair("group", after(pattern.first), pattern.second);
      return pattern.first.nullable || skipping ? choice([inFirst, after(pattern.second)]) : inFirst;
    }
    case "interleave": {
      const { first, second } = pattern;
      return choice([pair("interleave", after(first), second), pair("interleave", first, after(second))]);
    }
    default:
      if (!takes(pattern)) return NOT_ALLOWED;
      return pattern === TEXT ? TEXT : EMPTY;
  }
}

/** The leaves of which one must come next for the pattern ever to be complete. */
export function required(pattern: Pattern): Pattern[] {
  if (pattern.nullable) return [];
  if (pattern.kind === "choice") return pattern.options.flatMap(required);
  if (pattern.kind === "oneOrMore") return required(pattern.repeated);
  return "first" in pattern ? required(pattern.first.nullable ? pattern.second : pattern.first) : [pattern];
}
