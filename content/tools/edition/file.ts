import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { stringify } from "yaml";
import { type EditionEntry, EditionFile, LockFile } from "../../../schemas/edition.ts";
import { slugify } from "../../../support/slug.ts";
import { withoutCredentials } from "../../../support/sources.ts";
import type { Report } from "../../diagnostics/index.ts";
import { didYouMean, nearest } from "../../diagnostics/suggest.ts";
import { isSafeSlug } from "../../source/checks/books/container.ts";
import { isLanguageTag } from "../../source/checks/metadata.ts";
import { type Path, type Refuse, readYaml, type YamlFile } from "../../source/repository/yaml.ts";
import { licenceOf } from "./licences.ts";
import { invalidEdition } from "./problems.ts";

/** The name that stands for the edition's own pages where a source's would. */
export const OWN = "own";

export interface Edition extends YamlFile<EditionFile> {
  /** Paths in the file start from here. */
  folder: string;
  name: string;
  slug: string;
}

type Fault = (path: Path, reason: string, hint?: string) => void;

/** Reads an edition's file, and checks all that needs no source. One with a fault gives nothing. */
export function readEdition(file: string, report: Report): Edition | undefined {
  let isValid = true;
  const refuse: Refuse = (place, details) => {
    isValid = false;
    report(invalidEdition(place, details));
  };
  const read = readYaml(readFileSync(file), basename(file), EditionFile, refuse);
  if (!read) return undefined;
  const fault: Fault = (path, reason, hint) => refuse(read.at(path), { reason, hint });
  const { title, slug = slugify(String(title)) || "edition", language, license, sources = {}, contents } = read.data;
  if (!isSafeSlug(slug) || /\s/.test(slug))
    fault(["slug"], `"${slug}" cannot be a slug.`, "Use letters, digits and hyphens.");
  if (language && !isLanguageTag(language))
    fault(["language"], `"${language}" is not a language tag.`, "Write one such as en or es-MX.");
  if (license && !licenceOf(license)) {
    fault(["license"], `"${license}" is not a Creative Commons licence.`, 'Write one such as "CC BY-SA 4.0".');
  }
  const names = Object.keys(sources);
  for (const [name, { repository, pageUrl }] of Object.entries(sources)) {
    const isTaken = [OWN, ...names.slice(0, names.indexOf(name))].some(
      (one) => one.toLowerCase() === name.toLowerCase(),
    );
    if (isTaken || name.length > 40 || !/^[a-z\d]+(?:[-_][a-z\d]+)*$/i.test(name)) {
      fault(
        ["sources", name],
        `"${name}" cannot be the name of a source.`,
        `Use up to 40 letters, digits and single hyphens, and not "${OWN}" or another source's name.`,
      );
    }
    if (repository !== withoutCredentials(repository)) {
      // Without a line there is no frame, which would show the password.
      refuse(
        { file: basename(file) },
        {
          reason: `The URL of the source "${name}" holds a user or a password.`,
          hint: "Take them out. git's own credential helper can supply them.",
        },
      );
    }
    if (pageUrl && !pageUrl.includes("{page}")) {
      fault(
        ["sources", name, "pageUrl"],
        '"pageUrl" lacks {page}.',
        "Write it as https://books.example/{book}/pages/{page}.html.",
      );
    }
  }
  checkEntries(contents, ["contents"], names, fault);
  return isValid
    ? { ...read, folder: dirname(resolve(file)), name: basename(file), slug: slug.normalize("NFC") }
    : undefined;
}

const SHAPES = "An entry takes something from a source, or is a file of your own, or has a title and contents.";

function checkEntries(entries: EditionEntry[], above: Path, names: string[], fault: Fault): void {
  for (const [index, entry] of entries.entries()) {
    const path = [...above, index];
    const has = (...keys: (keyof EditionEntry)[]) => keys.filter((key) => entry[key] !== undefined);
    const { from, contents } = entry;
    const parts = has("unit", "chapter", "page");
    const [first, second] =
      [has("from", "file", "contents"), parts, has("page", "without")].find(({ length }) => length > 1) ?? [];
    const [needsSource] = has("unit", "chapter", "page", "without");
    if (second) fault([...path, second], `"${first}" and "${second}" cannot stand in one entry.`, SHAPES);
    else if (needsSource && !from)
      fault(
        path,
        `This entry has "${needsSource}", but no "from".`,
        `Say which source it is from, such as "from: ${names[0] ?? "NAME"}".`,
      );
    else if (has("from", "file", "contents").length === 0)
      fault(path, 'This entry has none of "from", "file" and "contents".', SHAPES);
    else if (contents && !entry.title) fault(path, "A chapter of your own needs a title.", 'Add "title".');
    else if (from && !names.includes(from)) {
      fault(
        [...path, "from"],
        `There is no source "${from}".`,
        didYouMean(nearest(from, names), 'Each is named under "sources".'),
      );
    }
    if (contents) checkEntries(contents, [...path, "contents"], names, fault);
  }
}

export type Pins = LockFile["sources"];

export function lockFileOf(edition: string): string {
  return edition.replace(/(\.ya?ml)?$/i, ".lock");
}

/** The commits in an edition's lock, if it has one. A lock with a fault gives nothing. */
export function readLock(edition: string, report: Report): Pins | undefined {
  const file = lockFileOf(edition);
  if (!existsSync(file)) return {};
  const hint = "Nisaba writes this file. Restore it from git, or delete it to take the newest commits.";
  const refuse: Refuse = (place, { reason }) => report(invalidEdition(place, { reason, hint }));
  return readYaml(readFileSync(file), basename(file), LockFile, refuse)?.data.sources;
}

export function lockText(sources: Pins): string {
  return `# The commits that the edition is built from. "nisaba update" renews them.\n${stringify({ version: 1, sources })}`;
}
