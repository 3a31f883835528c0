import { type AssembleOptions, assemblePages, serializePage } from "../../content/assemble/book.ts";
import type { ConvertedPage } from "../../content/assemble/cnxml/index.ts";
import type { Ties } from "../../content/assemble/ties.ts";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import type { Book, Repository } from "../../content/source/repository/index.ts";
import { editsBetween, type Replacement, replaced } from "../../content/xml/edits.ts";
import { startOfRest } from "../../content/xml/skip.ts";
import { reusedBut } from "../runtime/memory.ts";
import type { StepContext } from "../runtime/step.ts";

export interface Assembled {
  bytes: Buffer;
  ties: Ties;
  diagnostics: Diagnostic[];
}

export interface Note extends Omit<Assembled, "bytes"> {
  /** Of each input file. */
  digests: [file: string, digest: string][];
}

export const NOTE = "book.json";

/**
 * Converts only the changed pages, and puts them into the earlier book. It gives nothing if the change could show on
 * another page.
 */
export async function spliced(
  { memory }: StepContext,
  { repository, book, file, digests }: { repository: Repository; book: Book; file: string; digests: Note["digests"] },
  options: Omit<AssembleOptions, "report">,
): Promise<Assembled | undefined> {
  const note = memory.recall<Note>(NOTE);
  if (!note || !memory.earlier.has(file)) return undefined;
  const { pages } = repository.collection(book);
  const whole = (why: string): undefined => {
    memory.reused = { count: 0, of: pages.length, kind: "pages", why };
  };
  const before = new Map(note.digests);
  const files = digests.filter(([path, digest]) => before.get(path) !== digest).map(([path]) => path);
  const ids = pages.map(({ id }) => id).filter((id) => files.includes(repository.pageFile(id)));
  if (ids.length !== files.length || new Set(ids).size !== ids.length)
    return whole("More than the book's own pages has changed, such as their order or a page that they link to.");
  if (ids.length > pages.length / 2 + 1) return whole("Most of the pages have changed.");

  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  const changed = await assemblePages(repository, book, { ...options, report }, { ids, sought: note.ties.sought });
  const { ties } = changed;
  const uuids = Object.values(options.uuids ?? {});
  // Exercises and pages that share a UUID change each other's ids, in ways that only an unchanged markup rules out.
  const isEntangled = note.ties.hasExercises || ties.hasExercises || new Set(uuids).size < uuids.length;
  const earlier = memory.earlier.read(file);
  const replacements: Replacement[] = [];
  for (const page of changed.pages) {
    const found = (all: Ties): string => JSON.stringify(note.ties.sought.map((id) => all.found[page.id]?.[`#${id}`]));
    if (found(note.ties) !== found(ties)) return whole(`What links lead to in ${page.id} has changed.`);
    const replacement = inPlace(earlier, page);
    if (!replacement) return whole(`The title or the abstract of ${page.id} has changed.`);
    if (isEntangled && !editsBetween(earlier.subarray(replacement.start, replacement.end), replacement.bytes))
      return whole(`More than the wording of ${page.id} has changed, in a book that embeds exercises.`);
    replacements.push(replacement);
  }

  const isOwn = (diagnostic: Diagnostic): boolean => files.includes(diagnostic.file ?? "");
  const others = note.diagnostics.filter((diagnostic) => !isOwn(diagnostic));
  const known = new Set(others.map((diagnostic) => JSON.stringify(diagnostic)));
  if (!diagnostics.every((diagnostic) => isOwn(diagnostic) || known.has(JSON.stringify(diagnostic))))
    return whole("There are new warnings about other files.");
  memory.reused = reusedBut(ids, pages.length - ids.length, "pages");
  return {
    bytes: replaced(earlier, replacements),
    ties: { ...ties, hasExercises: note.ties.hasExercises, found: { ...note.ties.found, ...ties.found } },
    diagnostics: [...others, ...diagnostics.filter(isOwn)],
  };
}

/** The page in place of its earlier self. Its metadata must be the same, since the table of contents repeats its title. */
function inPlace(book: Buffer, page: ConvertedPage): Replacement | undefined {
  const bytes = serializePage(page);
  const text = book.toString("latin1");
  const endOf = (tag: number): number => startOfRest(text, text.indexOf(">", tag) + 1, "div") + "</div>".length;
  const opening = bytes.toString("latin1", 0, bytes.indexOf(">") + 1);
  const start = text.indexOf(opening);
  const metadata = book.subarray(start, endOf(start + opening.length));
  return start >= 0 && metadata.equals(bytes.subarray(0, metadata.length))
    ? { start, end: endOf(start), bytes }
    : undefined;
}
