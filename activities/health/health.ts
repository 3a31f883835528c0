import { EventEmitter, once, setMaxListeners } from "node:events";
import { setTimeout } from "node:timers/promises";
import { SharedWork } from "../../support/concurrency.ts";
import { messageOf } from "../../support/errors.ts";

/** Each check throws what is wrong. */
export interface Checks {
  /** Cheap enough to be asked all the time. No step can finish while it fails. */
  quick(): Promise<void>;
  /** Does all that a step does. `failure` is the one that raised the doubt. */
  thorough(failure?: string): Promise<void>;
}

const LOOK_EVERY_MS = 2000;

function newController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/** Whether a worker can run steps. One that is alive but cannot must leave them to the others. */
export class Health {
  /** Why it cannot. */
  problem: string | undefined;
  readonly changes = new EventEmitter<{ change: [problem: string | undefined] }>().setMaxListeners(0);
  readonly #looks = new SharedWork<void>();
  #checks: Checks | undefined;
  #running = newController();

  /** Aborted when the steps that are running now can no longer finish here. */
  get signal(): AbortSignal {
    return this.#running.signal;
  }

  watch(checks: Checks, until: AbortSignal, everyMs: number = LOOK_EVERY_MS): void {
    this.#checks = checks;
    const look = async (): Promise<void> => {
      while (await setTimeout(everyMs, true, { signal: until, ref: false }).catch(() => false))
        await this.#looks.run("", () => this.#look(this.problem !== undefined));
    };
    void look();
  }

  /** After a step has failed: says what is wrong with the worker, if the fault lies there. */
  async examine(failure: string): Promise<string | undefined> {
    if (!this.problem) await this.#looks.run(failure, () => this.#look(true, failure));
    return this.problem;
  }

  async untilWell(signal: AbortSignal): Promise<void> {
    while (this.problem) await once(this.changes, "change", { signal });
  }

  async #look(thoroughly: boolean, failure?: string): Promise<void> {
    let problem = await this.#checks?.quick().then(() => undefined, messageOf);
    if (problem) {
      this.#running.abort(new Error(problem));
      this.#running = newController();
    } else if (thoroughly) problem = await this.#checks?.thorough(failure).then(() => undefined, messageOf);
    // Only a thorough look can say that the worker is well again.
    if (problem === this.problem || !(problem || thoroughly)) return;
    this.problem = problem;
    this.changes.emit("change", problem);
  }
}
