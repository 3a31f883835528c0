// npm run conformance -- CORPUS: builds the corpus's books, bakes its recipe pairs, and scores them against enki's output.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { assetPath } from "../../support/assets.ts";
import { cellsOf, meets, percent, readScores, type Scores, sumOf } from "./scores.ts";
import { compareValues } from "./values.ts";

const USAGE = `usage: npm run conformance -- CORPUS [--compare FILE] [--only NAME|books|pairs]... [--out DIR] [--show N]
CORPUS holds books/, expected/ and recipes/, unpacked or as archives. The compare tool is CORPUS/../tools/compare unless named.`;
const TARGETS = { book: 99, pair: 95, allPairs: 99 };
const PAGE_MEASURES = ["text", "markup", "links", "attributes"];
const BOOK_MEASURES = ["outline", "fields", ...PAGE_MEASURES];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    compare: { type: "string" },
    only: { type: "string", multiple: true },
    out: { type: "string" },
    show: { type: "string", default: "0" },
  },
});
// npm runs a script in the package's folder, and says where the user was.
const fromUser = (...path: string[]): string => resolve(process.env.INIT_CWD ?? ".", ...path);
const given = fromUser(positionals[0] ?? "");
const compareTool = flags.compare ? fromUser(flags.compare) : join(given, "../tools/compare");
if (positionals.length !== 1 || !existsSync(join(given, "books")) || !existsSync(compareTool)) {
  console.error(USAGE);
  process.exit(2);
}
const out = flags.out ? fromUser(flags.out) : mkdtempSync(join(tmpdir(), "nisaba-conformance-"));
const misses: string[] = [];

function run(file: string, args: string[], allowed = [0]): Promise<string> {
  const env = { NISABA_HOME: join(out, "home"), ...process.env };
  return new Promise((done, failed) => {
    execFile(file, args, { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (allowed.includes(Number(error?.code ?? (error ? -1 : 0)))) done(stdout);
      else failed(new Error(`${file} ${args.join(" ")} failed:\n${stderr.slice(-2000) || error?.message}`));
    });
  });
}

const nisaba = (...args: string[]) => run(process.execPath, [assetPath("bin/nisaba.js"), ...args]);

async function compare(name: string, kind: string, reference: string, ours: string, target: number): Promise<Scores> {
  const output = await run("python3", [compareTool, kind, reference, ours, "--show", flags.show], [0, 1]);
  const scores = readScores(output);
  console.error(`${name}: ${output.trim()}`);
  if (!meets(scores, target)) misses.push(name);
  return scores;
}

/** Runs a job for each wanted folder of one kind. One that fails gets a row that says so. */
async function rowsOf(folder: string, kind: string, job: (name: string) => Promise<string[]>): Promise<string[][]> {
  const rows: string[][] = [];
  for (const name of readdirSync(folder).sort()) {
    if (flags.only && !flags.only.includes(name) && !flags.only.includes(kind)) continue;
    const cells = await job(name).catch((error: Error) => {
      console.error(error.message);
      misses.push(name);
      return ["failed"];
    });
    rows.push([name, ...cells]);
  }
  return rows;
}

function printTable(head: string[], rows: string[][]): void {
  if (rows.length === 0) return;
  const lines = [head, head.map((_, column) => (column === 0 ? "---" : "--:")), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

const corpus = existsSync(join(given, "recipes")) ? given : join(out, "corpus");
if (corpus !== given) await run("bash", [join(compareTool, "../unpack"), corpus]);

const books = await rowsOf(join(corpus, "books"), "books", async (name) => {
  const [reference, built] = [join(corpus, "expected", name), join(out, "books", name)];
  await nisaba("build", join(corpus, "books", name), "--format", "web", "--offline", "--keep-steps", "--out", built);
  const scores = await compare(name, "web", join(reference, "web/contents"), join(built, "web/contents"), TARGETS.book);
  const values = [["steps/assemble-meta", "steps/bake-meta"], ["web/resources"]].map((folders) => {
    const { total, differences } = compareValues(reference, built, folders);
    for (const line of differences.slice(0, Math.max(1, Number(flags.show)))) console.error(`${name}: ${line}`);
    if (differences.length > 0) misses.push(`${name} (${folders.join(", ")})`);
    return percent(total - differences.length, total);
  });
  return [...cellsOf(scores, BOOK_MEASURES), ...values];
});

const scored: Scores[] = [];
const pairs = await rowsOf(join(corpus, "recipes"), "pairs", async (style) => {
  const [folder, baked] = [join(corpus, "recipes", style), join(out, "pairs", `${style}.xhtml`)];
  await nisaba("bake", "--style", style, "--input", join(folder, "input.xhtml"), "--output", baked);
  const scores = await compare(style, "xhtml", join(folder, "expected.xhtml"), baked, TARGETS.pair);
  scored.push(scores);
  return cellsOf(scores, PAGE_MEASURES);
});
if (scored.length > 1) {
  pairs.push(["**all pages**", ...cellsOf(sumOf(scored), PAGE_MEASURES)]);
  if (!meets(sumOf(scored), TARGETS.allPairs)) misses.push("all pairs together");
}

printTable(["book", "pages", ...BOOK_MEASURES, "metadata", "sidecars"], books);
printTable(["style", "pages", ...PAGE_MEASURES], pairs);
if (!flags.out) rmSync(out, { recursive: true, force: true });
if (books.length + pairs.length === 0) misses.push("--only, which names nothing in the corpus");
console.log(misses.length > 0 ? `\nBelow the target: ${misses.join(", ")}.` : "\nEvery target is met.");
process.exitCode = misses.length > 0 ? 1 : 0;
