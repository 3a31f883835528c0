// npm run conformance -- CORPUS: builds OpenStax's books and samples, and scores them against enki's and cookbook's output.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { scoreBooks } from "./books.ts";
import { scoreLibrary } from "./library.ts";
import { scorePairs } from "./pairs.ts";
import { Run, type Table } from "./run.ts";

const USAGE = `usage: npm run conformance -- CORPUS [--library DIR] [--compare FILE] [--only NAME|books|pairs|library]... [--out DIR] [--show N]
CORPUS holds books/, expected/ and recipes/, unpacked or as archives.
Unless they are named, the library is CORPUS/../library and the compare tool is CORPUS/../tools/compare.`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    library: { type: "string" },
    compare: { type: "string" },
    only: { type: "string", multiple: true },
    out: { type: "string" },
    show: { type: "string", default: "0" },
  },
});
// npm runs a script in the package's folder, and says where the user was.
const fromUser = (...path: string[]): string => resolve(process.env.INIT_CWD ?? ".", ...path);
const corpus = fromUser(positionals[0] ?? "");
const library = flags.library ? fromUser(flags.library) : join(corpus, "../library");
const compareTool = flags.compare ? fromUser(flags.compare) : join(corpus, "../tools/compare");
const needed = [join(corpus, "books"), compareTool, ...(flags.library ? [library] : [])];
if (positionals.length !== 1 || !needed.every((path) => existsSync(path))) {
  console.error(USAGE);
  process.exit(2);
}
if (!existsSync(library)) console.error(`There is no library at ${library}, so only the corpus is scored.`);

function print({ head, rows }: Table): void {
  const lines = [head, head.map((_, column) => (column === 0 ? "---" : "--:")), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

const out = flags.out ? fromUser(flags.out) : mkdtempSync(join(tmpdir(), "nisaba-conformance-"));
const run = new Run({ out, compareTool, only: flags.only, show: Number(flags.show) });
const all = [await scoreLibrary(run, library), await scoreBooks(run, corpus), await scorePairs(run, corpus, library)];
const tables = all.filter(({ rows }) => rows.length > 0);
tables.forEach(print);
if (!flags.out) rmSync(out, { recursive: true, force: true });

const misses = tables.length > 0 ? run.misses : ["--only, which names nothing that has a reference"];
console.log(misses.length > 0 ? `\nBelow the target: ${misses.join(", ")}.` : "\nEvery target is met.");
process.exitCode = misses.length > 0 ? 1 : 0;
