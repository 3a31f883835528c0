import { Worker } from "node:worker_threads";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import { assetPath } from "../../support/assets.ts";

/** A longer pause than the checks wait for, since building takes a large book seconds. */
const DELAY_MS = 1000;

/** Keeps what building a repository would say, which a thread works out after each pause in the author's work. */
export class Builds {
  diagnostics: Diagnostic[] = [];
  #thread: Worker | undefined;
  #timer: NodeJS.Timeout | undefined;
  #state: "idle" | "working" | "outdated" = "idle";

  constructor(
    private readonly root: string,
    private readonly unsaved: ReadonlyMap<string, string>,
    private readonly listener: { changed(): void; failed(error: unknown): void },
  ) {}

  /** The lines of an edited file may have moved, so its problems go until they are known again. */
  invalidate(edited?: string): void {
    this.diagnostics = this.diagnostics.filter(({ file }) => edited === undefined || file !== edited);
    clearTimeout(this.#timer);
    if (this.#state === "idle") this.#timer = setTimeout(() => this.#start(), DELAY_MS).unref();
    else this.#state = "outdated";
  }

  dispose(): void {
    clearTimeout(this.#timer);
    void this.#thread?.removeAllListeners("message").terminate();
  }

  #start(): void {
    // Standard output belongs to the protocol.
    this.#thread ??= new Worker(assetPath("dist/content/tools/preview/rehearsal.thread.js"), {
      workerData: this.root,
      stdout: true,
    })
      .on("message", (diagnostics) => this.#finish(diagnostics))
      .on("error", (error) => {
        this.#thread = undefined;
        this.listener.failed(error);
        this.#finish([]);
      });
    this.#state = "working";
    this.#thread.postMessage(this.unsaved);
  }

  #finish(diagnostics: Diagnostic[]): void {
    const isOutdated = this.#state === "outdated";
    this.#state = "idle";
    if (isOutdated) this.invalidate();
    else {
      this.diagnostics = diagnostics;
      this.listener.changed();
    }
  }
}
