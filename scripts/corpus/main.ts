// Scores Nisaba against enki's output for a corpus, as the tables of docs/styles.md: `npm run corpus -- FOLDER`.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { assetPath } from "../../schemas/assets.ts";
import { compare, compareData, type Scores, sum } from "./measures.ts";

const BOOK_MEASURES = ["outline", "fields", "text", "markup", "links", "attributes", "metadata", "sidecars"];
const PAIR_MEASURES = ["text", "markup", "links", "attributes"];
const EXACT = new Set(["outline", "metadata", "sidecars"]);

const program = new Command("npm run corpus --")
  .argument("<corpus>", "the corpus folder, with tools/unpack and tools/compare beside it")
  .argument("[names...]", 'only these books or styles, or "books" or "styles"')
  .option("--work <folder>", "where the corpus is unpacked and built", join(tmpdir(), "nisaba-corpus"))
  .parse();
const [corpus = "", ...names] = program.args;
const work = resolve(program.opts().work);
const tool = (name: string) => resolve(corpus, "../tools", name);

function nisaba(...args: string[]): void {
  const env = { ...process.env, NISABA_HOME: process.env.NISABA_HOME ?? join(work, "home") };
  execFileSync(process.execPath, [assetPath("bin/nisaba.js"), ...args], { env, stdio: "pipe", maxBuffer: 2 ** 28 });
}

function scoreBook(name: string): Scores {
  const [reference, ours] = [join(work, "expected", name), join(work, "ours", name)];
  nisaba(
    "build",
    join(work, "books", name),
    "--format",
    "web",
    "--runner",
    "process",
    "--offline",
    "--keep-steps",
    "--out",
    ours,
  );
  const pages = compare(tool("compare"), "web", join(reference, "web/contents"), join(ours, "web/contents"));
  return { ...pages, ...compareData(reference, ours) };
}

function scorePair(style: string): Scores {
  const [pair, ours] = [join(work, "recipes", style), join(work, "ours", `${style}.xhtml`)];
  nisaba("bake", "--style", style, "--input", join(pair, "input.xhtml"), "--output", ours);
  return compare(tool("compare"), "xhtml", join(pair, "expected.xhtml"), ours);
}

function printRow(name: string, scores: Scores, measures: string[], least: number): void {
  const cells = measures.map((measure) => {
    const score = scores[measure];
    if (!score) return "";
    const share = (100 * score.same) / score.of;
    const passes = share >= (EXACT.has(measure) ? 100 : least);
    if (!passes) process.exitCode = 1;
    return `${score.same === score.of ? 100 : (Math.floor(share * 10) / 10).toFixed(1)}${passes ? "" : " (too low)"}`;
  });
  console.log(`| ${[name, scores.text?.of, ...cells].join(" | ")} |`);
}

function printTable(kind: string, folder: string, measures: string[], least: number, score: (name: string) => Scores) {
  const isWanted = (name: string) => names.length === 0 || names.includes(`${kind}s`) || names.includes(name);
  const wanted = readdirSync(join(work, folder)).filter(isWanted).sort();
  if (wanted.length > 0)
    console.log(`\n| ${[kind, "pages", ...measures].join(" | ")} |\n|${"---|".repeat(measures.length + 2)}`);
  return wanted.map((name) => {
    const scores = score(name);
    printRow(name, scores, measures, least);
    return scores;
  });
}

execFileSync(tool("unpack"), [work], { stdio: ["ignore", "ignore", "inherit"] });
mkdirSync(join(work, "ours"), { recursive: true });
const books = printTable("book", "books", BOOK_MEASURES, 99, scoreBook);
const pairs = printTable("style", "recipes", PAIR_MEASURES, 95, scorePair);
if (pairs.length > 1) printRow("all", sum(pairs), PAIR_MEASURES, 99);
if (books.length + pairs.length === 0) program.error(`The corpus has no book or style named ${names.join(" or ")}.`);
