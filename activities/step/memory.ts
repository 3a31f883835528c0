import type { StepJob } from "../../schemas/jobs.ts";
import { MEMORY_FOLDER, type Reusing } from "../../schemas/step.ts";
import type { PinOwner } from "../../store/artifacts.ts";
import { sha256 } from "../../store/disk.ts";
import type { Store } from "../../store/index.ts";
import { getJson } from "../../store/objects.ts";
import { type Blob, decodeTree, encodeTree, type Tree } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";
import type { StepRun } from "../runners/runner.ts";
import type { KeyParts } from "./cache.ts";

/** Takes a step's notes out of what it wrote. */
export function withoutNotes(written: Tree): Tree {
  return new Map([...written].filter(([path]) => !path.startsWith(MEMORY_FOLDER)));
}

/** What one step last made of one repository, with its notes on that. See `Reusing`. */
export class StepMemory {
  /** The digest of what the store holds of it. The build's record names it, and so keeps it from `gc`. */
  stored: string | undefined;
  readonly #key: string;

  constructor(
    private readonly store: Store,
    private readonly reusing: Reusing,
    { source, record, declaration }: StepJob,
    { inputs, ...parts }: KeyParts,
    secrets: Record<string, string>,
  ) {
    // Callers who may see different things, or are trusted differently, never share a memory.
    const caller =
      source.kind === "git" ? [source.url, source.trusted, source.fork, source.tokenVariable] : source.name;
    const fixed = Object.entries(inputs).filter(([name]) => !reusing.across.includes(name));
    this.#key = `${sha256(JSON.stringify(["memory", record.key, declaration.outputs, caller, secrets, parts, fixed]))}.json`;
  }

  /** The inputs `earlier` and `memory`, without the files that have been lost or damaged since. */
  async recall(pinOwner: PinOwner, afresh: boolean): Promise<StepRun["inputs"]> {
    const [earlier, notes] = [new Map<string, Blob>(), new Map<string, Blob>()];
    const { artifacts } = this.store;
    // Whatever is wrong with a memory, the step can do without it.
    const known = afresh ? undefined : await this.#read(pinOwner).catch(() => undefined);
    if (known && this.reusing.shared) await artifacts.bring(known, (hash) => pinOwner.known.delete(hash));
    await forEach(known ?? [], 1, ([path, blob]) => {
      if (!pinOwner.here.has(blob.hash) && !artifacts.cache.has(blob.hash)) return;
      pinOwner.here.add(blob.hash);
      if (path.startsWith(MEMORY_FOLDER)) notes.set(path.slice(MEMORY_FOLDER.length), blob);
      else earlier.set(path, blob);
    });
    return { earlier: { tree: earlier, namesOnly: true, but: this.reusing.reads }, memory: { tree: notes } };
  }

  /** Only for an output whose hand-off has passed. */
  async keep(written: Tree, pinOwner: PinOwner): Promise<void> {
    const { objects, artifacts, memories } = this.store;
    if (![...written.keys()].some((path) => path.startsWith(MEMORY_FOLDER))) return;
    if (!this.reusing.shared) return memories.put(this.#key, encodeTree(written));
    this.stored = await artifacts.save(written, pinOwner);
    await objects.put(`cache/${this.#key}`, JSON.stringify({ output: this.stored }));
  }

  async #read(pinOwner: PinOwner): Promise<Tree | undefined> {
    const { objects, artifacts, memories } = this.store;
    if (!this.reusing.shared) return memories.get(this.#key).then((text) => text && decodeTree(String(text)));
    const entry = await getJson<{ output: string }>(objects, `cache/${this.#key}`);
    if (!entry || !(await artifacts.hold(entry.output, pinOwner))) return undefined;
    this.stored = entry.output;
    return artifacts.tree(entry.output);
  }
}
