import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { CheckTasks } from "./tasks.ts";

/** With the limit on the heap, this ends a check that a hostile book or step would keep going. */
const LIMIT_SECONDS = 600;

/** Threads that check hand-offs. They are kept between checks, because warm code is several times as fast. */
export class CheckThreads {
  readonly #idle: Worker[] = [];
  /** The thread that last checked a repository, and so remembers its pages. */
  #inspector: Worker | undefined;

  constructor(private readonly entryPoint: string) {}

  /** Starts a thread before it is needed. */
  warm(): void {
    this.#idle.push(this.#spawn());
  }

  async run<Name extends keyof CheckTasks>(
    name: Name,
    argument: Parameters<CheckTasks[Name]>[0],
    cancelled: AbortSignal,
  ): Promise<Awaited<ReturnType<CheckTasks[Name]>>> {
    const thread = this.#take(name);
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), LIMIT_SECONDS * 1000);
    try {
      thread.postMessage({ name, argument });
      const [reply] = await once(thread, "message", { signal: AbortSignal.any([cancelled, late.signal]) });
      if ("error" in reply) throw reply.error;
      this.#idle.push(thread);
      return reply.value;
    } catch (error) {
      await thread.terminate();
      throw late.signal.aborted ? new Error(`Checking the output took more than ${LIMIT_SECONDS} s.`) : error;
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((thread) => thread.terminate()));
  }

  #take(name: keyof CheckTasks): Worker {
    const at = name === "inspectRepository" && this.#inspector ? this.#idle.indexOf(this.#inspector) : -1;
    const thread = this.#idle.splice(at, 1)[0] ?? this.#spawn();
    if (name === "inspectRepository") this.#inspector = thread;
    return thread;
  }

  #spawn(): Worker {
    // A book's tree lives until its check ends, so a young generation that starts small would copy it again and again.
    setFlagsFromString("--min-semi-space-size=32");
    const resourceLimits = { maxOldGenerationSizeMb: 4096, maxYoungGenerationSizeMb: 96 };
    const thread = new Worker(this.entryPoint, { resourceLimits });
    return thread.on("error", () => {
      if (this.#idle.includes(thread)) this.#idle.splice(this.#idle.indexOf(thread), 1);
    });
  }
}
