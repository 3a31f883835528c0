import { createHash } from "node:crypto";
import { UsageError } from "../../../support/errors.ts";
import { licenceName } from "../../assemble/licence.ts";
import type { Collection } from "../../source/repository/index.ts";

/** The keys are those of POET's `generate-readme`. */
const KEYS = ["repoOwner", "repoName", "book_title", "book_titles", "book_link", "license_text"];
const SIGNATURE = /\n<!-- nisaba generate-readme (\w+) -->\n$/;

/** The README of a repository with these books. `values` add to, or replace, what the collections say. */
export function readmeOf(books: readonly Collection[], values: Readonly<Record<string, string>>): string {
  const unknown = Object.keys(values).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw new UsageError(`There is no key "${unknown}". The keys are: ${KEYS.join(", ")}.`);
  const { repoOwner, repoName, book_title, book_titles, book_link, license_text } = values;
  const title = book_titles ?? book_title ?? new Intl.ListFormat("en").format(books.map((book) => book.title));
  const rows = books.map(({ title: own, slug, license }) => {
    const atOpenStax = repoOwner === "openstax" && `https://openstax.org/details/books/${encodeURIComponent(slug)}`;
    const online = book_link?.replaceAll("{book}", encodeURIComponent(slug)) ?? atOpenStax;
    return `| ${online ? link(own, online) : text(own)} | ${link(license_text ?? licenceName(license), license.url)} |`;
  });
  const codespace = repoOwner && repoName && `https://codespaces.new/${repoOwner}/${repoName}`;
  const paragraphs = [
    `# ${text(title)}`,
    `This repository holds the source of ${books.length === 1 ? "a textbook" : `${books.length} textbooks`}, written in CNXML.`,
    ["| Book | Licence |", "|---|---|", ...rows].join("\n"),
    "## Working on it",
    "```sh\nnisaba preview     # read it, and see each save\nnisaba validate    # list its problems\nnisaba build . --format web,site,pdf,epub\n```",
    codespace && `You can also ${link("open it in GitHub Codespaces", codespace)}.`,
  ];
  const body = `${paragraphs.filter(Boolean).join("\n\n")}\n`;
  return `${body}\n<!-- nisaba generate-readme ${digest(body)} -->\n`;
}

/** Whether a README is as `readmeOf` wrote it, so that replacing it loses nobody's work. */
export function isGenerated(readme: string): boolean {
  const written = readme.replaceAll("\r\n", "\n");
  return SIGNATURE.exec(written)?.[1] === digest(written.replace(SIGNATURE, ""));
}

function digest(body: string): string {
  return createHash("sha256").update(body).digest("hex").slice(0, 12);
}

function text(plain: string): string {
  return plain.replace(/[\\`*_[\]<>|#&~]/g, "\\$&").replace(/\s+/g, " ");
}

function link(words: string, address: string): string {
  return `[${text(words)}](<${address.replace(/[<>|\s\\]/g, encodeURIComponent)}>)`;
}
