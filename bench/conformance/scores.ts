/** What `compare` found: for each measure, how many of the reference's pages are the same. */
export interface Scores {
  measures: Map<string, { same: number; pages: number }>;
  /** Pages that only one of the two has. */
  oddPages: number;
}

/** Reads the last line that `compare` prints: "text 99.5% of 200, markup 100.0% of 200, 1 extra pages". */
export function readScores(output: string): Scores {
  const line = output.trimEnd().split("\n").at(-1) ?? "";
  const measures: Scores["measures"] = new Map();
  for (const [, name = "", share, pages] of line.matchAll(/(\w+) ([\d.]+)% of (\d+)/g)) {
    measures.set(name, { same: Math.round((Number(share) * Number(pages)) / 100), pages: Number(pages) });
  }
  if (measures.size === 0) throw new Error(`compare gave no scores:\n${output}`);
  const odd = [...line.matchAll(/(\d+) (?:extra|missing)/g)].map(([, count]) => Number(count));
  return { measures, oddPages: odd.reduce((a, b) => a + b, 0) };
}

export function sumOf(all: Scores[]): Scores {
  const sum: Scores = { measures: new Map(), oddPages: 0 };
  for (const { measures, oddPages } of all) {
    sum.oddPages += oddPages;
    for (const [name, { same, pages }] of measures) {
      const before = sum.measures.get(name) ?? { same: 0, pages: 0 };
      sum.measures.set(name, { same: before.same + same, pages: before.pages + pages });
    }
  }
  return sum;
}

/** No page may be extra or missing, and the outline must be the same throughout. One page may always differ. */
export function meets({ measures, oddPages }: Scores, target: number): boolean {
  const enough = ([name, { same, pages }]: [string, { same: number; pages: number }]) =>
    pages - same <= (name === "outline" ? 0 : Math.max(1, Math.floor((pages * (100 - target)) / 100)));
  return oddPages === 0 && [...measures].every(enough);
}

/** Rounded down, so that only a perfect score reads 100%. */
export function percent(same: number, total: number): string {
  if (total === 0) return "–";
  return same === total ? "100%" : `${(Math.floor((1000 * same) / total) / 10).toFixed(1)}%`;
}

export function cellsOf({ measures }: Scores, names: string[]): string[] {
  const pages = Math.max(...[...measures.values()].map((each) => each.pages));
  return [
    String(pages),
    ...names.map((name) => percent(measures.get(name)?.same ?? 0, measures.get(name)?.pages ?? 0)),
  ];
}
