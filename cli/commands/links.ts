import { type Command, InvalidArgumentError, Option } from "commander";
import { Repository } from "../../content/source/repository/index.ts";
import { completeSurvey } from "../../content/tools/authoring/usage.ts";
import { isWebAddress, LinkChecker, type LinkResult } from "../../content/tools/authoring/web-links.ts";
import type { Position } from "../../content/xml/index.ts";
import manifest from "../../package.json" with { type: "json" };
import { EXIT } from "../../support/exit-status.ts";
import { FOLDER_ARGUMENT, requireFolder } from "../book-folder.ts";
import { printDiagnostics } from "../diagnostics.ts";
import { count, table } from "../terminal.ts";

interface Options {
  csv?: boolean;
  json?: boolean;
  all?: boolean;
  ignore?: string[];
  timeout: number;
  delay: number;
  concurrency: number;
  perHost: number;
}

type Row = Position & LinkResult & { url: string };

const CSV_COLUMNS = ["file", "line", "column", "url", "result", "status", "location", "reason"] as const;

export function define(command: Command): void {
  command
    .argument(...FOLDER_ARGUMENT)
    .option("--csv", "print CSV for a spreadsheet")
    .addOption(new Option("--json", "print one object with the links").conflicts("csv"))
    .option("--all", "list the links that work too")
    .option("--ignore <text>", "skip addresses that hold this text (repeatable)", (text, all: string[] = []) => [
      ...all,
      text,
    ])
    .option("--timeout <seconds>", "how long to wait for an answer", numberFrom(0.001), 15)
    .option("--delay <seconds>", "the pause between requests to one host", numberFrom(0), 0.1)
    .option("--concurrency <n>", "requests at once", numberFrom(1), 16)
    .option("--per-host <n>", "requests at once to one host", numberFrom(1), 2)
    .action(links);
}

function numberFrom(least: number): (text: string) => number {
  return (text) => {
    if (text.trim() && Number(text) >= least && Number(text) <= 3600) return Number(text);
    throw new InvalidArgumentError(`Give a number from ${least} to 3600.`);
  };
}

async function links(folder: string, options: Options): Promise<void> {
  const { pages, holders } = completeSurvey(new Repository(requireFolder(folder)));
  const inBooks = [...pages.values()].filter(({ id }) => holders.has(id));
  const addresses = inBooks
    .flatMap((page) => page.addresses.toSorted((a, b) => a.at.line - b.at.line || a.at.column - b.at.column))
    .map((address) => ({ ...address, url: address.url.replace(/^\/\//, "https://") }))
    .filter(({ url, fault }) => (fault || isWebAddress(url)) && !options.ignore?.some((text) => url.includes(text)));
  const checker = new LinkChecker({
    concurrency: Math.floor(options.concurrency),
    perHost: Math.floor(options.perHost),
    delayMs: options.delay * 1000,
    timeoutMs: Math.ceil(options.timeout * 1000),
    userAgent: `nisaba/${manifest.version} (link check)`,
  });
  let done = 0;
  const rows = await Promise.all(
    addresses.map(async ({ url, at, fault }): Promise<Row> => {
      const result: LinkResult = fault ? { result: "broken", reason: fault } : await checker.check(url);
      if (process.stderr.isTTY) process.stderr.write(`\rChecked ${++done} of ${addresses.length}`);
      return { ...at, url, ...result };
    }),
  );
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  print(options.all ? rows : rows.filter(({ result }) => result !== "ok"), options);
  const unreadable = inBooks.flatMap((page) => (page.source ? [] : page.diagnostics));
  printDiagnostics(unreadable);
  const total = (kind: Row["result"]): number => rows.filter(({ result }) => result === kind).length;
  console.error(
    `${count(rows.length, "link")}: ${total("broken")} broken, ${total("redirect")} redirected, ${total("blocked")} blocked.`,
  );
  if (total("broken") > 0 || unreadable.length > 0) process.exitCode = EXIT.bookHasErrors;
}

function print(rows: Row[], { csv, json }: Options): void {
  if (json) console.log(JSON.stringify({ links: rows }, null, 2));
  else if (csv) {
    const lines = [CSV_COLUMNS, ...rows.map((row) => CSV_COLUMNS.map((column) => String(row[column] ?? "")))];
    for (const line of lines) console.log(line.map(csvField).join(","));
  } else if (rows.length > 0) {
    const lines = rows.map(({ file, line, result, status, reason, url, location }) => [
      `${file}:${line}`,
      result,
      [status, reason].filter(Boolean).join(" "),
      location ? `${url} → ${location}` : url,
    ]);
    console.log(table([["PLACE", "RESULT", "ANSWER", "ADDRESS"], ...lines]));
  }
}

function csvField(value: string): string {
  // A spreadsheet would run a field that looks like a formula.
  const text = value.replace(/^[-=+@]/, "'$&");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
