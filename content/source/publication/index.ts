import { Errors, ValueErrorType } from "@sinclair/typebox/errors";
import { isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { PUBLICATION_FILE, type Publication, PublicationFile } from "../../../schemas/publication.ts";
import type { Report } from "../../diagnostics/index.ts";
import { invalidPublication } from "./problems.ts";

const file = PUBLICATION_FILE;
const MAX_BYTES = 200_000;

type Fault = { path: string[]; reason: string; hint?: string };

/** Reads and checks the file. One with a fault gives nothing. `slugs` are the repository's books, if they are known. */
export function readPublications(bytes: Uint8Array, report: Report, slugs?: string[]): PublicationFile {
  const refuse = (reason: string, place = {}): PublicationFile => {
    report(invalidPublication({ file, ...place }, { reason }));
    return {};
  };
  if (bytes.length > MAX_BYTES) return refuse(`The file is larger than ${MAX_BYTES / 1000} kB.`);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  const unreadable = text.search(/\uFFFD|[^\P{Cc}\t\n]/u);
  if (unreadable >= 0) {
    const line = text.slice(0, unreadable).split("\n").length;
    return refuse("A character on this line cannot be read. Save the file as UTF-8.", { line });
  }
  const lineCounter = new LineCounter();
  const at = (offset: number) => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  // Every value is read as text, so that an ISBN keeps its first zero.
  const document = parseDocument(text, { lineCounter, prettyErrors: false, schema: "failsafe" });
  const [error] = document.errors;
  if (error) return refuse(`The file is not valid YAML: ${error.message}.`, at(error.pos[0]));
  let data: PublicationFile;
  try {
    data = document.toJS() || {};
  } catch (cause) {
    return refuse(`The file is not valid YAML: ${(cause as Error).message}.`);
  }
  const misshapen = shapeFaults(data);
  const faults = misshapen.length > 0 ? misshapen : valueFaults(data, slugs);
  for (const { path, ...details } of faults) {
    let [node, offset]: [unknown, number] = [document.contents, 0];
    for (const name of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === name) : undefined;
      if (isScalar(pair?.key)) offset = pair.key.range?.[0] ?? offset;
      node = pair?.value;
    }
    report(invalidPublication({ file, ...at(offset) }, details));
  }
  return faults.length > 0 ? {} : data;
}

export function publicationOf({ books = {}, ...shared }: PublicationFile, slug: string): Publication {
  return { ...shared, ...(Object.hasOwn(books, slug) && books[slug]) };
}

function shapeFaults(data: unknown): Fault[] {
  return [...Errors(PublicationFile, data)].map(({ path: pointer, type, schema }) => {
    const path = pointer.split("/").slice(1);
    const name = path.length > 0 ? `"${path.join(".")}"` : "The file";
    return type === ValueErrorType.ObjectAdditionalProperties
      ? {
          path,
          reason: `${name} is not a known key.`,
          hint: `The keys there are ${Object.keys(schema.properties).join(", ")}.`,
        }
      : { path, reason: `${name} must be ${schema.description}.` };
  });
}

function valueFaults({ books = {}, isbn }: PublicationFile, slugs: string[] | undefined): Fault[] {
  const faults: Fault[] = [];
  const checkNumbers = (numbers: Publication["isbn"], path: string[]): void => {
    for (const [format, number] of Object.entries(numbers ?? {})) {
      if (isIsbn(number)) continue;
      const hint = "An ISBN has 13 or 10 digits, and its last digit follows from the others. Look for a mistyped one.";
      faults.push({ path: [...path, "isbn", format], reason: `"${number}" is not an ISBN.`, hint });
    }
  };
  checkNumbers(isbn, []);
  if (isbn && slugs && slugs.length > 1) {
    const hint = 'Put it under "books" and the slug of its book.';
    faults.push({ path: ["isbn"], reason: "The repository has several books, which cannot share an ISBN.", hint });
  }
  for (const [slug, own] of Object.entries(books)) {
    checkNumbers(own.isbn, ["books", slug]);
    if (!slugs || slugs.includes(slug)) continue;
    faults.push({
      path: ["books", slug],
      reason: `There is no book "${slug}".`,
      hint: `The books are ${slugs.join(", ")}.`,
    });
  }
  return faults;
}

/** An ISBN without its hyphens and spaces. */
export function bareIsbn(isbn: string): string {
  return isbn.replace(/[\s\p{Pd}]/gu, "").toUpperCase();
}

function isIsbn(text: string): boolean {
  const isbn = bareIsbn(text);
  const sum = (weight: (index: number) => number): number =>
    [...isbn].reduce((total, digit, index) => total + weight(index) * (digit === "X" ? 10 : Number(digit)), 0);
  if (/^97[89]\d{10}$/.test(isbn)) return sum((index) => (index % 2 ? 3 : 1)) % 10 === 0;
  return /^\d{9}[\dX]$/.test(isbn) && sum((index) => 10 - index) % 11 === 0;
}
