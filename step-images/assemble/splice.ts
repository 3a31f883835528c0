import { type AssembleOptions, assemblePages, serializePage } from "../../content/assemble/book.ts";
import type { ConvertedPage } from "../../content/assemble/cnxml/index.ts";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import type { Book, Repository } from "../../content/source/repository/index.ts";
import { editsBetween, type Replacement, replaced } from "../../content/xml/edits.ts";
import { startOfRest } from "../../content/xml/skip.ts";
import { digestOf } from "../../support/digest.ts";
import { reusedBut } from "../runtime/memory.ts";
import type { StepContext } from "../runtime/step.ts";

export interface Note {
  /** Of each input file. */
  digests: [file: string, digest: string][];
  /** For each page, what links to it can see that is not in its markup. */
  hidden: Record<string, string>;
  diagnostics: Diagnostic[];
}

export const NOTE = "book.json";

export function hiddenOf({ standIns }: ConvertedPage): string {
  return digestOf(JSON.stringify([...standIns]));
}

/**
 * Converts only the changed pages, and puts them into the earlier book. That is right if only their wording has
 * changed, since no other page can tell. Otherwise it gives nothing.
 */
export async function spliced(
  { memory, report }: StepContext,
  { repository, book, file, digests }: { repository: Repository; book: Book; file: string; digests: Note["digests"] },
  options: Omit<AssembleOptions, "report">,
): Promise<Buffer | undefined> {
  const note = memory.recall<Note>(NOTE);
  if (!note || !memory.earlier.has(file)) return undefined;
  const { pages } = repository.collection(book);
  const whole = (why: string): undefined => {
    memory.reused = { count: 0, of: pages.length, kind: "pages", why };
  };
  const before = new Map(note.digests);
  const files = digests.filter(([path, digest]) => before.get(path) !== digest).map(([path]) => path);
  const ids = pages.map(({ id }) => id).filter((id) => files.includes(repository.pageFile(id)));
  if (before.size !== digests.length || ids.length !== files.length || new Set(ids).size !== ids.length)
    return whole("More than the book's own pages has changed, such as their order or a page that they link to.");
  if (ids.length > pages.length / 2 + 1) return whole("Most of the pages have changed.");

  const diagnostics: Diagnostic[] = [];
  const changed = await assemblePages(
    repository,
    book,
    { ...options, report: (one) => void diagnostics.push(one) },
    ids,
  );
  const earlier = memory.earlier.read(file);
  const replacements: Replacement[] = [];
  for (const page of changed) {
    const replacement = note.hidden[page.id] === hiddenOf(page) && rewording(earlier, page);
    if (!replacement) return whole(`More than the wording of ${page.id} has changed, or its title or abstract has.`);
    replacements.push(replacement);
  }

  const isOwn = (diagnostic: Diagnostic): boolean => files.includes(diagnostic.file ?? "");
  const [own, known] = [diagnostics.filter(isOwn), new Set(note.diagnostics.map((one) => JSON.stringify(one)))];
  const codes = (all: Diagnostic[]): string => all.map(({ code }) => code).join();
  if (
    codes(own) !== codes(note.diagnostics.filter(isOwn)) ||
    !diagnostics.every((one) => isOwn(one) || known.has(JSON.stringify(one)))
  )
    return whole("The warnings about the changed pages are not those of before.");
  for (const diagnostic of note.diagnostics) report(isOwn(diagnostic) ? (own.shift() as Diagnostic) : diagnostic);
  memory.reused = reusedBut(ids, pages.length - ids.length, "pages");
  return replaced(earlier, replacements);
}

/** The page in place of its earlier self. Its metadata must be the same, since the table of contents repeats its title. */
function rewording(book: Buffer, page: ConvertedPage): Replacement | undefined {
  const bytes = serializePage(page);
  const named = book.indexOf(` id="${page.element.attr("id")}"`);
  if (named < 0) return undefined;
  const start = book.lastIndexOf("<", named);
  const text = book.toString("latin1", start, start + 2 * bytes.length + 100_000);
  const endOf = (content: number): number => startOfRest(text, text.indexOf(">", content) + 1, "div") + "</div>".length;
  const end = start + endOf(0);
  const metadataEnd = endOf(text.indexOf("<", 1));
  const edits = editsBetween(book.subarray(start, end), bytes);
  const isSameMetadata = bytes.subarray(0, metadataEnd).equals(book.subarray(start, start + metadataEnd));
  return edits && isSameMetadata ? { start, end, bytes } : undefined;
}
