import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { readArchive } from "../../content/tools/archives/books.ts";
import { type Redirect, redirectsOf } from "../../content/tools/archives/redirects.ts";
import { replaceFile } from "../../content/tools/authoring/save.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { count, printable } from "../terminal.ts";

export function define(command: Command): void {
  command
    .argument("<old>", "the web archive that readers have now, or a build's output folder")
    .argument("<new>", "the one that will replace it")
    .option("--into <folder>", "add them to BOOK-UUID.json in this folder, such as REX's data/redirects")
    .action(redirects);
}

function redirects(before: string, after: string, { into }: { into?: string }): void {
  const [earlier, later] = [readArchive(before).books, readArchive(after).books];
  const newest = later.filter((book) => later.find(({ id }) => id === book.id) === book);
  const all: Redirect[] = [];
  for (const book of newest) {
    const { moved, gone } = redirectsOf(earlier, book);
    for (const path of gone) console.error(`${printable(path)} has no successor: its page is no longer in the book.`);
    all.push(...moved);
    if (into && moved.length > 0) addTo(join(into, `${encodeURIComponent(book.id)}.json`), moved);
  }
  if (!into) console.log(JSON.stringify(all, null, 2));
  else if (all.length === 0) console.log("No page has a new address.");
}

/** What the file has already stays as it is. */
function addTo(file: string, redirects: Redirect[]): void {
  const known = existsSync(file) ? readList(file) : undefined;
  const added = redirects.filter(({ pathname }) => !known?.some((one) => one?.pathname === pathname));
  const text = `${JSON.stringify([...(known ?? []), ...added], null, 2)}\n`;
  mkdirSync(dirname(file), { recursive: true });
  if (!known) writeFileSync(file, text, { flag: "wx" });
  else if (added.length > 0) replaceFile(file, Buffer.from(text));
  console.log(`Added ${count(added.length, "redirect")} to ${printable(file)}.`);
}

function readList(file: string): (Redirect | null)[] {
  try {
    const list: unknown = JSON.parse(readFileSync(file, "utf8"));
    if (Array.isArray(list)) return list;
    throw new Error("It is not an array.");
  } catch (error) {
    throw new UsageError(`${file} is not a list of redirects: ${messageOf(error)}`);
  }
}
