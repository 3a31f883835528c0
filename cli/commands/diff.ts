import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import type { Edition } from "../../content/tools/diff/edition.ts";
import { compare } from "../../content/tools/diff/index.ts";
import { isReport, writeReport } from "../../content/tools/diff/report.ts";
import { summaryOf } from "../../content/tools/diff/summary.ts";
import type { Diff, Passage } from "../../content/tools/diff/types.ts";
import { withRunnerFlag, withStoreFlags } from "../../service/settings.ts";
import { UsageError } from "../../support/errors.ts";
import { BuildFailed, type OperandFlags, Operands } from "../diff/operands.ts";
import { paint, printable } from "../terminal.ts";

const PASSAGES_SHOWN = 20;
/** How many characters are shown on each side of a change. */
const CONTEXT = 40;

export function define(command: Command): void {
  const list = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.normalize("NFC").split(",")];
  command
    .argument("<a>", "the earlier edition: a repository's folder, an output folder, a git ref, or a build's id")
    .argument("<b>", "the later one")
    .option("--repo <source>", "the folder or URL of the repository that has the refs (default: this folder)")
    .option("--book <slug>", "compare only this book; may be repeated", list)
    .option("--html <file>", "write a report that shows each change in its place")
    .option("--json", "print every change as one JSON object")
    .option("--rebuild", "build folders and refs even if the store has a build of them")
    .option("--offline", "put a placeholder for each exercise from the exercise service")
    .option("--keep-going", "build in spite of dead links and missing pictures");
  withStoreFlags(withRunnerFlag(command)).action(diff);
}

export type DiffFlags = OperandFlags & { html?: string; json?: boolean };

async function diff(a: string, b: string, flags: DiffFlags): Promise<void> {
  await showDiff([a, b], flags);
}

/** Says whether both sides could be built. `names` take the place of what the sides would be called. */
export async function showDiff([a, b]: [string, string], flags: DiffFlags, names: string[] = []): Promise<boolean> {
  const { html, json, book } = flags;
  if (html && existsSync(html) && !(statSync(html).isFile() && isReport(readFileSync(html, "utf8"))))
    throw new UsageError(`${html} exists, and is not an earlier report. Give --html another name.`);
  const operands = new Operands(flags);
  try {
    const sides = [await operands.edition(a), await operands.edition(b)];
    const editions = only(book, sides).map((side, index) => ({ ...side, name: names[index] ?? side.name }));
    const found = await compare(...(editions as [Edition, Edition]));
    console.log(json ? JSON.stringify(found, null, 2) : describe(found));
    if (!html) return true;
    mkdirSync(dirname(html), { recursive: true });
    writeFileSync(html, await writeReport(found, editions));
    console.error(`Wrote ${html}.`);
    return true;
  } catch (error) {
    if (!(error instanceof BuildFailed)) throw error;
    process.exitCode = error.status;
    return false;
  } finally {
    await operands.close();
  }
}

function only(slugs: string[] | undefined, editions: Edition[]): Edition[] {
  const known = [...new Set(editions.flatMap(({ books }) => books.map(({ slug }) => slug)))];
  const unknown = slugs?.find((slug) => !known.includes(slug));
  if (unknown !== undefined) throw new UsageError(`There is no book "${unknown}". The books are: ${known.join(", ")}.`);
  return editions.map((one) => ({ ...one, books: one.books.filter(({ slug }) => slugs?.includes(slug) ?? true) }));
}

function describe({ before, after, books }: Diff): string {
  const sections = books.map((book) => {
    const edits = book.changed
      .filter(({ id }) => !book.added.some((page) => page.id === id))
      .flatMap(({ slug, passages }) =>
        passages
          .filter(({ otherPage }) => otherPage === undefined)
          .map((passage) => `  ${printable(slug)}: ${inOneLine(passage)}`),
      );
    const hidden = edits.length - PASSAGES_SHOWN;
    return [
      paint("bold", printable(book.title), process.stdout),
      ...summaryOf(book).map((line) => `  ${printable(line)}`),
      ...(edits.length > 0 ? ["", ...edits.slice(0, PASSAGES_SHOWN)] : []),
      ...(hidden > 0 ? [`  Add --html FILE to see these and ${hidden} more.`] : []),
    ].join("\n");
  });
  return [printable(`From ${before} to ${after}`), ...sections].join("\n\n");
}

/** As `git diff --word-diff` marks them. */
function inOneLine({ pieces }: Passage): string {
  const runs: { change: string | undefined; text: string }[] = [];
  for (const { kind, change, text } of pieces) {
    const shown = printable(kind === "picture" ? "(picture)" : kind === "link" ? ` <${text}>` : text).replace(
      /\s+/g,
      " ",
    );
    const last = runs.at(-1);
    if (last && last.change === change) last.text += shown;
    else runs.push({ change, text: shown });
  }
  const parts = runs.map(({ change, text }, at) => {
    const [head, tail] = [change || at > 0 ? CONTEXT : 0, change || at < runs.length - 1 ? CONTEXT : 0];
    const short = text.length > head + tail + 1 ? `${text.slice(0, head)}…${text.slice(text.length - tail)}` : text;
    if (!change) return short;
    return change === "added"
      ? paint("green", `{+${short}+}`, process.stdout)
      : paint("red", `[-${short}-]`, process.stdout);
  });
  return parts.join("");
}
