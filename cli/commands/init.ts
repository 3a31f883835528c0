import { existsSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { isSafeSlug } from "../../content/source/checks/books/container.ts";
import { isLanguageTag } from "../../content/source/checks/metadata.ts";
import { type NewBook, starterFiles } from "../../content/tools/authoring/starter.ts";
import { UsageError } from "../../support/errors.ts";
import { slugify } from "../../support/slug.ts";
import { requireFolder } from "../book-folder.ts";

type Options = Pick<NewBook, "language" | "style"> & Partial<NewBook>;

/** What a new repository on a git host starts with. */
const HARMLESS = /^(?:\.|readme|licen[cs]e)/i;

export function define(command: Command): void {
  command
    .argument("[dir]", "a new or empty folder", ".")
    .option("--title <title>", "the book's title (default: from the folder's name)")
    .option("--slug <slug>", "the book's name in files and addresses (default: from the title)")
    .option("--language <tag>", "the book's language", "en")
    .option("--style <name>", "the book's style", "default")
    .action(init);
}

function init(folder: string, { language, style, ...given }: Options): void {
  const title = given.title?.replace(/[\s\p{Cc}]+/gu, " ").trim() || titleFrom(basename(resolve(folder)));
  const slug = given.slug?.trim().normalize("NFC") ?? (slugify(title) || "book");
  if (!slug || !isSafeSlug(slug))
    throw new UsageError(`"${slug}" cannot be a slug. Give --slug with letters, digits and hyphens.`);
  if (!isLanguageTag(language)) throw new UsageError(`"${language}" is not a language tag such as en, pl or es-MX.`);
  const inTheWay = existsSync(folder) && readdirSync(requireFolder(folder)).find((name) => !HARMLESS.test(name));
  if (inTheWay) throw new UsageError(`"${folder}" is not empty: it holds ${inTheWay}. Name a new folder.`);
  for (const [file, text] of starterFiles({ slug, title, language, style })) {
    const path = join(folder, file);
    mkdirSync(dirname(path), { recursive: true });
    if (!lstatSync(path, { throwIfNoEntry: false })) writeFileSync(path, text, { flag: "wx" });
  }
  const quoted = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
  console.log(`Wrote the book "${title}" to ${folder}. See it in a browser with:\n\n  nisaba preview ${quoted}`);
}

function titleFrom(name: string): string {
  const words = name.split(/[-_\s\p{Cc}]+/u).filter(Boolean);
  return words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join(" ") || "My Book";
}
