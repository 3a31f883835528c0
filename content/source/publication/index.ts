import { PUBLICATION_FILE, type Publication, PublicationFile } from "../../../schemas/publication.ts";
import type { Report } from "../../diagnostics/index.ts";
import { type Refuse, readYaml } from "../repository/yaml.ts";
import { invalidPublication } from "./problems.ts";

type Fault = { path: string[]; reason: string; hint?: string };

/** Reads and checks the file. One with a fault gives nothing. `slugs` are the repository's books, if they are known. */
export function readPublications(bytes: Uint8Array, report: Report, slugs?: string[]): PublicationFile {
  const refuse: Refuse = (place, details) => report(invalidPublication(place, details));
  const read = readYaml(bytes, PUBLICATION_FILE, PublicationFile, refuse);
  if (!read) return {};
  const faults = valueFaults(read.data, slugs);
  for (const { path, ...details } of faults) refuse(read.at(path), details);
  return faults.length > 0 ? {} : read.data;
}

export function publicationOf({ books = {}, ...shared }: PublicationFile, slug: string): Publication {
  return { ...shared, ...(Object.hasOwn(books, slug) && books[slug]) };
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
