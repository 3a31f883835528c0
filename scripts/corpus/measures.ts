import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";

/** For each measure, how many of the reference's items ours match. */
export type Scores = Record<string, { same: number; of: number }>;

/** Runs the corpus's own `compare`, and reads its last line. A page that the reference lacks counts as a wrong one. */
export function compare(tool: string, kind: "web" | "xhtml", reference: string, ours: string): Scores {
  const { stdout, stderr } = spawnSync(tool, [kind, reference, ours, "--show", "0"], { encoding: "utf8" });
  const extra = Number(/(\d+) extra pages/.exec(stdout)?.[1] ?? 0);
  const scores = [...stdout.matchAll(/(\w+) ([\d.]+)% of (\d+)/g)].map(([, measure, share, of]) => [
    measure,
    { same: Math.round((Number(share) * Number(of)) / 100), of: Number(of) + extra },
  ]);
  if (scores.length === 0) throw new Error(`compare gave no scores for ${ours}:\n${stderr}`);
  return Object.fromEntries(scores);
}

/** Dates and versions differ from commit to commit, and spacing inside markup means nothing. */
function normalize(value: unknown): unknown {
  if (typeof value === "string")
    return value
      .replace(/@\w*/g, "@")
      .replace(/\s+/g, " ")
      .replace(/ ?([<>]) ?/g, "$1")
      .trim();
  if (Array.isArray(value)) return value.map(normalize);
  if (typeof value !== "object" || value === null) return value;
  const kept = Object.entries(value).filter(([key]) => key !== "revised" && key !== "version");
  return Object.fromEntries(kept.map(([key, inner]) => [normalize(key), normalize(inner)]));
}

const readJson = (file: string) =>
  (existsSync(file) ? normalize(JSON.parse(readFileSync(file, "utf8"))) : {}) as Record<string, unknown>;

const jsonFiles = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith(".json")) : [];

const tally = (results: boolean[]) => ({ same: results.filter(Boolean).length, of: results.length });

/** Compares both metadata files entry by entry, and the pictures' sidecars file by file. */
export function compareData(reference: string, ours: string): Scores {
  const read = (...path: string[]) => [reference, ours].map((root) => readJson(join(root, ...path)));
  const entries = ["steps/assemble-meta", "steps/bake-meta"].flatMap((step) =>
    jsonFiles(join(reference, step)).flatMap((file) => {
      const [wanted = {}, found = {}] = read(step, file);
      return Object.keys({ ...wanted, ...found }).map((key) => isDeepStrictEqual(wanted[key], found[key]));
    }),
  );
  const sidecars = jsonFiles(join(reference, "web/resources")).map((file) => {
    const [wanted, found] = read("web/resources", file);
    return isDeepStrictEqual(wanted, found);
  });
  return { metadata: tally(entries), ...(sidecars.length > 0 && { sidecars: tally(sidecars) }) };
}

export function sum(all: Scores[]): Scores {
  const total: Scores = {};
  for (const [measure, { same, of }] of all.flatMap(Object.entries<Scores[string]>)) {
    total[measure] = { same: (total[measure]?.same ?? 0) + same, of: (total[measure]?.of ?? 0) + of };
  }
  return total;
}
