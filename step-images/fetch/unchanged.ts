import { CONTAINER_FILE } from "../../content/source/repository/container.ts";
import { isPointer } from "../../git/lfs.ts";
import { Mirrors } from "../../git/mirror.ts";
import { MEMORY_FOLDER } from "../../schemas/step.ts";
import { reusedBut } from "../runtime/memory.ts";
import type { StepContext } from "../runtime/step.ts";

const FILES = "files.json";
const MIRRORS = "mirrors";

/** What fetch has of its last run: the mirrors, and the files that need not be written and hashed again. */
export class Unchanged {
  readonly mirrors: Mirrors | undefined;
  #identities: ReadonlyMap<string, string> = new Map();
  #leftOut = new Set<string>();

  constructor(private readonly context: StepContext) {
    const { memory, output } = context;
    if (memory.isKept)
      this.mirrors = new Mirrors(memory.notes.path(MIRRORS), `${output.root}/${MEMORY_FOLDER}${MIRRORS}`);
  }

  /** For `checkout`. An edition is composed of its files, so it needs them all. */
  readonly leaveOut = (identities: ReadonlyMap<string, string>): ReadonlySet<string> => {
    if (!identities.has(CONTAINER_FILE)) return this.#leftOut;
    const { memory } = this.context;
    const before = new Map(memory.recall<[string, string][]>(FILES));
    const isSame = (path: string): boolean =>
      path !== CONTAINER_FILE && before.get(path) === identities.get(path) && memory.earlier.has(`repository/${path}`);
    this.#identities = identities;
    this.#leftOut = new Set([...identities.keys()].filter(isSame));
    const changed = [...identities].flatMap(([path, identity]) => (before.get(path) === identity ? [] : path));
    if (before.size > 0) memory.reused = reusedBut(changed, identities.size - changed.length, "files");
    return this.#leftOut;
  };

  /** Completes the output, and the notes for the next run. */
  handOn(root: string): void {
    const { memory, output } = this.context;
    for (const path of this.#leftOut) output.passOn(`repository/${path}`, memory.earlier);
    for (const file of this.mirrors?.kept ?? []) memory.keep(`${MIRRORS}/${file}`, memory.notes);
    // A large file that its server did not give is asked for again.
    const whole = [...this.#identities].filter(([path]) => this.#leftOut.has(path) || !isPointer(`${root}/${path}`));
    memory.note(FILES, JSON.stringify(whole));
  }
}
