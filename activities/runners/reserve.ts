import { setTimeout as delay } from "node:timers/promises";
import type { ProcessSpec } from "./runner.ts";
import type { Sandbox } from "./sandboxes.ts";

/** Each is an idle Node process of about 40 MB. */
const MAX_READY = 16;
/** A build may end on another worker, which this one never hears of. */
const BUILDS_REMEMBERED = 20;

const kindOf = ({ name, memoryMb, network }: ProcessSpec): string => `${name} ${memoryMb} ${Boolean(network)}`;

/**
 * Starting a container takes longer than most steps need for a small edit. So after such a build, new containers for
 * the same steps are started ahead of the next push. Each has seen nothing, and serves one step of any build.
 */
export class Reserve {
  readonly #ran = new Map<string, ProcessSpec[]>();
  #ready: { kind: string; sandbox: Sandbox }[] = [];
  #timer: NodeJS.Timeout | undefined;
  /** Only the latest filling goes on. */
  #round = 0;

  constructor(private readonly create: (spec: ProcessSpec) => Sandbox) {}

  has(spec: ProcessSpec): boolean {
    return !spec.custom && this.#ready.some(({ kind }) => kind === kindOf(spec));
  }

  /** For a step that runs now. */
  take(spec: ProcessSpec): Sandbox | undefined {
    if (spec.custom || spec.userHome) return undefined;
    const [oldest = ""] = this.#ran.set(spec.build, [...(this.#ran.get(spec.build) ?? []), spec]).keys();
    if (this.#ran.size > BUILDS_REMEMBERED) this.#ran.delete(oldest);
    const at = this.#ready.findIndex(({ kind }) => kind === kindOf(spec));
    return at < 0 ? undefined : this.#ready.splice(at, 1)[0]?.sandbox;
  }

  /** Makes the reserve what this build would need if it ran again, one container at a time. */
  async fill(build: string, forMs: number): Promise<void> {
    const round = ++this.#round;
    const spare = this.#ready;
    this.#ready = [];
    const lacking = (this.#ran.get(build) ?? []).slice(0, MAX_READY).filter((spec) => {
      const at = spare.findIndex(({ kind }) => kind === kindOf(spec));
      return at < 0 || !this.#ready.push(...spare.splice(at, 1));
    });
    for (const { sandbox } of spare) void sandbox.remove();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.empty(), forMs).unref();
    // The build's record is being saved and its notices sent.
    await delay(50, undefined, { ref: false });
    for (const spec of lacking) {
      if (round !== this.#round) return;
      const sandbox = this.create({ ...spec, build: "ready", key: spec.name });
      this.#ready.push({ kind: kindOf(spec), sandbox });
      await sandbox.process.catch(() => this.empty());
    }
  }

  async empty(): Promise<void> {
    this.#round++;
    await Promise.all(this.#ready.splice(0).map(({ sandbox }) => sandbox.remove()));
  }
}
