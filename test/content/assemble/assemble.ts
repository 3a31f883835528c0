import { type AssembleOptions, assembleBook } from "../../../content/assemble/index.ts";
import { prepareRepository } from "../../../content/assemble/prepare-resources.ts";
import { overlaySource, Repository } from "../../../content/source/repository/index.ts";
import type { XmlElement } from "../../../content/xml/index.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { repositoryFiles } from "../../support/books.ts";

type Files = Record<string, string | Uint8Array>;

export const inMemory = (files: Files) => new Repository(overlaySource(new Map(Object.entries(files))));

export const oneBook = (pages: Record<string, string>) =>
  repositoryFiles([{ slug: "demo", entries: Object.keys(pages) }], pages);

/** Does in memory what fetch-metadata and assemble do, for the first book. */
export async function assemble(files: Files, options: Partial<AssembleOptions> & { privateAnswers?: boolean } = {}) {
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic) => void diagnostics.push(diagnostic);
  const written: Files = {};
  const write = (file: string, text: string) => {
    written[file] = text;
  };
  const prepared = await prepareRepository(inMemory(files), { write, report, ...options });
  const repository = inMemory(written);
  const [book] = repository.books;
  if (!book) throw new Error("The repository has no book.");
  const html = await assembleBook(repository, book, { ...prepared, report, ...options });
  const ofType = (type: string) => html.findAll((element) => element.attr("data-type") === type);
  const linksIn = (parent: XmlElement | undefined = ofType("page")[0]) =>
    parent?.findAll(({ name }) => name === "a").map((link) => link.attr("href"));
  return { html, diagnostics, written, ofType, linksIn, ...prepared };
}
