import type { Diagnostic } from "../../content/diagnostics/index.ts";
import {
  type Edits,
  editsBetween,
  isPlainUtf8,
  movedPositions,
  offsetsOf,
  type Replacement,
  replaced,
} from "../../content/xml/edits.ts";
import { POSITION_ATTRIBUTE } from "../../content/xml/position.ts";
import { type Marks, Watch } from "../../content/xml/watch.ts";
import type { InputFolder } from "./folders.ts";
import { reusedBut } from "./memory.ts";
import type { StepContext } from "./step.ts";
import { destinationsOf, traceOf } from "./trace.ts";

/** A whole-book file that a step reads. */
export interface BookFile {
  folder: InputFolder;
  file: string;
  /** Applied to it before it is parsed. */
  prepare?(bytes: Buffer): Buffer;
}

export interface Watching<Books> {
  /** For each book file, its bytes, and what they are to be parsed with. */
  books: { [At in keyof Books]: { file: string; bytes: Buffer; watch: Watch | undefined } };
  /** What an output is to be serialized with. Any other file must not hold a source position. */
  marks(file: string): Marks | undefined;
  /** For work that may have seen the texts in a way that cannot be watched. */
  distrust(): void;
}

interface Note {
  /** The outputs that were serialized come first. */
  files: string[];
  withPositions: string[];
  patterns: [source: string, flags: string][];
  diagnostics: Diagnostic[];
  pages: number;
}

const NOTE = "retouch.json";
const POSITION = ` ${POSITION_ATTRIBUTE}="`;

/** Why a book must be worked through as a whole. */
class TooDifferent extends Error {}

/**
 * Does a step's work on whole-book files, unless they differ from those of the earlier run only in words that the work
 * did not read. Then it puts the new words into the earlier output. See content/xml/watch.ts.
 */
export async function retouchOr<const Books extends readonly BookFile[]>(
  context: StepContext,
  books: Books,
  work: (watching: Watching<Books>) => void | Promise<void>,
): Promise<void> {
  const { memory, output } = context;
  const texts = books.map(({ folder, file, prepare }) => prepare?.(folder.read(file)) ?? folder.read(file));
  const earlier = memory.recall<Note>(NOTE);
  try {
    if (earlier) return retouch(context, books, texts, earlier);
  } catch (error) {
    if (!(error instanceof TooDifferent)) throw error;
    memory.reused = { count: 0, of: earlier?.pages ?? 0, kind: "pages", why: error.message };
  }
  let isWatched = memory.isKept && texts.every(isPlainUtf8);
  const watches = texts.map(() => (isWatched ? new Watch() : undefined));
  const marks = new Map<string, Marks>();
  const [written, reported] = [output.written.length, memory.diagnostics.length];
  await work({
    books: books.map(({ file }, at) => ({ file, bytes: texts[at], watch: watches[at] })) as Watching<Books>["books"],
    marks: (file) => (isWatched ? marks.set(file, { origins: [], offsets: [] }).get(file) : undefined),
    distrust: () => {
      isWatched = false;
    },
  });
  if (!isWatched) return;
  const note: Note = {
    files: [...new Set([...marks.keys(), ...output.written.slice(written)])],
    withPositions: [...marks.keys()].filter((file) => output.holds(file, POSITION)),
    patterns: watches.flatMap((watch) => [...(watch?.patterns ?? [])]).map(({ source, flags }) => [source, flags]),
    diagnostics: memory.diagnostics.slice(reported),
    pages: offsetsOf(texts[0] as Buffer, ' data-type="page"').length,
  };
  memory.note(NOTE, JSON.stringify(note));
  for (const [at, { folder, file }] of books.entries()) {
    memory.keep(file, folder);
    memory.note(`${file}.trace`, traceOf(watches[at] as Watch, [...marks.values()]));
  }
}

function retouch(
  { memory, output, report }: StepContext,
  books: readonly BookFile[],
  texts: Buffer[],
  note: Note,
): void {
  const { notes, earlier } = memory;
  const isWhole = books.every(({ file }) => notes.has(file) && notes.has(`${file}.trace`));
  if (!isWhole || !note.files.every((file) => earlier.has(file))) throw new TooDifferent("The earlier result is gone.");
  const patterns = note.patterns.map(([source, flags]) => new RegExp(source, flags));
  const positions: Edits["positions"] = new Map();
  const pages = new Set<string>();
  const changes = new Map<string, { bytes: Buffer; replacements: Replacement[] }>();
  const changesTo = (file: string): { bytes: Buffer; replacements: Replacement[] } => {
    const found = changes.get(file) ?? { bytes: earlier.read(file), replacements: [] };
    changes.set(file, found);
    return found;
  };

  for (const [at, { file, prepare }] of books.entries()) {
    const [before, after] = [prepare?.(notes.read(file)) ?? notes.read(file), texts[at] as Buffer];
    const edits = editsBetween(before, after);
    // The second test shows that each position has moved wherever it stands, and that none stands in a text.
    if (!edits || !replaced(before, [...edits.texts, ...movedPositions(before, edits.positions)]).equals(after))
      throw new TooDifferent("More than the wording has changed, which may change numbers and links on any page.");
    for (const [was, is] of edits.positions) positions.set(was, is);
    const trace = notes.read(`${file}.trace`);
    for (const edit of edits.texts) {
      const page = sourceAt(before, edit.start);
      const words = edit.bytes.toString().replace(/&(\w+);/g, (_, name) => ({ lt: "<", gt: ">" })[name as "lt"] ?? "&");
      const read = new TooDifferent(`The step reads words that have changed in ${page}, such as a title or a term.`);
      const destinations = patterns.some((pattern) => pattern.test(words)) ? undefined : destinationsOf(trace, edit);
      for (const { file: index, offset, from } of destinations ?? thrown(read)) {
        const { bytes, replacements } = changesTo(note.files[index] as string);
        // The tags before a text may have been spelled anew, but they are as many as they were.
        const start = offsetsOf(before.subarray(from, edit.start), ">").reduce(
          (at) => bytes.indexOf(">", at) + 1,
          offset,
        );
        const end = start + edit.end - edit.start;
        if (!bytes.subarray(start, end).equals(before.subarray(edit.start, edit.end))) throw read;
        replacements.push({ start, end, bytes: edit.bytes });
      }
      pages.add(page);
    }
  }

  const diagnostics = note.diagnostics.map((diagnostic) => moved(diagnostic, positions, books));
  for (const file of positions.size > 0 ? note.withPositions : []) {
    const found = changesTo(file);
    found.replacements = found.replacements.concat(movedPositions(found.bytes, positions));
  }
  for (const file of note.files) {
    const { bytes, replacements } = changes.get(file) ?? {};
    if (bytes && replacements) output.write(file, replaced(bytes, replacements));
    else output.passOn(file, earlier);
  }
  for (const diagnostic of diagnostics) report(diagnostic);
  memory.reused = reusedBut([...pages], Math.max(0, note.pages - pages.size), "pages");
}

function thrown(error: Error): never {
  throw error;
}

/** The CNXML file of the nearest element before an offset. */
function sourceAt(book: Buffer, offset: number): string {
  const start = book.lastIndexOf(POSITION, offset);
  return /"(?:\.\/)?([^"]+):\d+:\d+"/.exec(book.toString("utf8", start, start + 500))?.[1] ?? "the book";
}

function moved(diagnostic: Diagnostic, positions: Edits["positions"], books: readonly BookFile[]): Diagnostic {
  const { file, line, column, message } = diagnostic;
  if (books.some((book) => book.file === file) || diagnostic.frame || (positions.size > 0 && /\.\w+:\d/.test(message)))
    throw new TooDifferent("A warning names a line that may have moved.");
  const [, newLine, newColumn] = /:(\d+):(\d+)$/.exec(positions.get(`./${file}:${line}:${column}`) ?? "") ?? [];
  return newLine ? { ...diagnostic, line: Number(newLine), column: Number(newColumn) } : diagnostic;
}
