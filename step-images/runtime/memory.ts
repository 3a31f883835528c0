import { existsSync } from "node:fs";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import { MEMORY_FOLDER, type Reused } from "../../schemas/step.ts";
import { digestOf } from "../../support/digest.ts";
import type { Part, Reuse } from "../../support/reuse.ts";
import type { InputFolder, OutputFolder } from "./folders.ts";

type Entry = [key: string, value: unknown, files: string[], diagnostics: Diagnostic[]];

const PARTS = "parts.json";

/** What a step that declares `reuses` knows of an earlier run, and what it leaves for a later one. */
export class Memory {
  /** Whether the worker keeps what is noted. If not, there is no need to note anything. */
  readonly isKept: boolean;
  /** For the step's report. */
  reused: Reused | undefined;
  readonly #entries = new Map<string, Entry>();
  readonly #counts = new Map<string, { reused: number; made: string[] }>();
  #earlierEntries: Map<string, Entry> | undefined;

  constructor(
    /** The output of the run that left the notes. The worker may have lost any of its files. */
    readonly earlier: InputFolder,
    readonly notes: InputFolder,
    private readonly output: OutputFolder,
    /** All that the step has reported so far. */
    readonly diagnostics: Diagnostic[],
  ) {
    this.isKept = existsSync(notes.root);
  }

  /** The first note makes this run the earlier one. A run that notes nothing leaves the memory as it was. */
  note(name: string, data: string | Uint8Array): void {
    if (this.isKept) this.output.write(`${MEMORY_FOLDER}${name}`, data);
  }

  /** Notes a file of an input, without copying it. */
  keep(name: string, input: InputFolder, file: string = name): void {
    if (this.isKept) this.output.passOn(`${MEMORY_FOLDER}${name}`, input, file);
  }

  recall<Shape>(name: string): Shape | undefined {
    return this.notes.has(name) ? this.notes.json<Shape>(name) : undefined;
  }

  readonly reuse: Reuse = <Value>(part: Part<Value>, make: () => Value): Value => {
    if (!this.isKept) return make();
    this.#earlierEntries ??= new Map(this.recall<[string, Entry][]>(PARTS));
    const [id, json] = [`${part.kind} ${part.name}`, JSON.stringify(part.key)];
    const key = json.length > 70 ? digestOf(json) : json;
    const counts = this.#counts.get(part.kind) ?? { reused: 0, made: [] };
    this.#counts.set(part.kind, counts);
    let entry = this.#earlierEntries.get(id);
    if (entry?.[0] === key && entry[2].every((file) => this.earlier.has(file)) && holds(part, entry)) {
      for (const file of entry[2]) this.output.passOn(file, this.earlier);
      this.diagnostics.push(...entry[3]);
      counts.reused++;
    } else {
      const [files, diagnostics] = [this.output.written.length, this.diagnostics.length];
      const value = make();
      entry = [key, value, this.output.written.slice(files), this.diagnostics.slice(diagnostics)];
      counts.made.push(part.name);
    }
    this.#entries.set(id, entry);
    return entry[1] as Value;
  };

  /** For the end of the step. Its report counts the pages, where it has them. */
  close(): void {
    if (this.#entries.size > 0) this.note(PARTS, JSON.stringify([...this.#entries]));
    const { reused, made } = this.#counts.get("pages") ?? {};
    if (reused !== undefined && made && this.#earlierEntries?.size) this.reused ??= reusedBut(made, reused, "pages");
  }
}

function holds<Value>(part: Part<Value>, entry: Entry): boolean {
  return part.holds?.(entry[1] as Value) ?? true;
}

/** Says that all but these were reused. */
export function reusedBut(changed: readonly string[], count: number, kind: string): Reused {
  const more = changed.length > 3 ? ` and ${changed.length - 3} more` : "";
  const why = `New or changed, or using something that is: ${changed.slice(0, 3).join(", ")}${more}.`;
  return { count, of: count + changed.length, kind, ...(changed.length > 0 && { why }) };
}
