import type { NewNumber, NumberedKind, Renumbering } from "./types.ts";

/** A numbered thing, with its number in each edition that has it. */
export interface Counted extends Pick<NewNumber, "kind" | "label" | "page"> {
  before?: string;
  after?: string;
}

interface Run extends Renumbering {
  shift: string;
  /** Whether only an outer part of the numbers changed, such as the chapter's in "3.12". */
  outer: boolean;
}

const OUTLINE: NumberedKind[] = ["unit", "chapter", "page"];
/** These may take their numbers from each other. */
const LINKED: NumberedKind[] = ["example", "note", "exercise", "answer"];

/** Gathers the numbers that changed into runs that have one cause. `all` is in reading order. */
export function renumberings(all: Counted[]): Renumbering[] {
  const open = new Map<string, Run | undefined>();
  const runs: Run[] = [];
  for (const one of all) {
    const { kind, label, page, before, after } = one;
    if (before === undefined || after === undefined) continue;
    const series = seriesOf(one);
    const shift = before === after ? undefined : shiftOf(kind, before, after);
    if (shift?.shift !== open.get(series)?.shift) {
      const run = shift && { ...shift, items: [] };
      open.set(series, run);
      if (run) runs.push(run);
    }
    open.get(series)?.items.push({ kind, label, before, after, page });
  }
  const merged: Run[] = [];
  for (const run of runs) {
    const leader = merged.find((earlier) => follows(run, earlier));
    if (leader) leader.items = leader.items.concat(run.items);
    else merged.push(run);
  }
  const alone = all.filter(({ before, after }) => before === undefined || after === undefined);
  return merged.map(({ items }) => ({ cause: causeOf(items[0] as NewNumber, alone), items }));
}

function partsOf(number: string): string[] {
  return number.match(/\d+|\p{L}+/gu) ?? [number];
}

function seriesOf({ kind, label, before, after }: Counted): string {
  return `${kind} ${label} ${partsOf(after ?? before ?? "").length}`;
}

/** From 3.5 to 3.6 it is "3 +1", and from 3.5 to 4.5 it is "+1", as for the chapter itself. */
function shiftOf(kind: NumberedKind, before: string, after: string): Pick<Run, "shift" | "outer"> {
  const [old, now] = [partsOf(before), partsOf(after)];
  const value = (part = ""): number => (/^\p{L}$/u.test(part) ? (part.codePointAt(0) ?? 0) : Number(part));
  const last = now.findLastIndex((part, at) => part !== old[at]);
  const steps = now.slice(0, last + 1).map((part, at) => {
    const step = value(part) - value(old[at]);
    // Numerals such as "IV" have no step that is worth working out.
    return part === old[at] ? part : Number.isNaN(step) ? "other" : step > 0 ? `+${step}` : step;
  });
  return { shift: steps.join(" "), outer: OUTLINE.includes(kind) || last < now.length - 1 };
}

function follows(run: Run, earlier: Run): boolean {
  if (run.shift !== earlier.shift || run.outer !== earlier.outer) return false;
  const [first] = run.items as [NewNumber];
  return (
    run.outer ||
    (LINKED.includes(first.kind) &&
      earlier.items.every(({ kind }) => LINKED.includes(kind)) &&
      earlier.items.some(({ kind, before }) => kind !== first.kind && before === first.before))
  );
}

function causeOf(first: NewNumber, alone: Counted[]): Renumbering["cause"] {
  const cause = alone.find(
    (one) => seriesOf(one) === seriesOf(first) && (one.after === first.before || one.before === first.after),
  );
  if (!cause) return undefined;
  const name = `${cause.label || cause.kind} ${cause.after ?? cause.before}`;
  return { change: cause.after === undefined ? "removed" : "added", name };
}
