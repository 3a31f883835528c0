import { setTimeout } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import { SharedWork } from "../support/concurrency.ts";

/** Well inside the 5 seconds that Gitea waits for an answer. */
const PATIENCE_MS = 1500;
const RECENT_MS = 15_000;

/** Gives Temporal's calls a time limit, which they have none of by default. */
export function within<Value>(client: Client, seconds: number, calls: () => Promise<Value>): Promise<Value> {
  return client.withDeadline(Date.now() + seconds * 1000, calls);
}

/** Says quickly whether Temporal is up. One that is slow, but answered a moment ago, counts as up. */
export class TemporalProbe {
  readonly #asking = new SharedWork<boolean>();
  #answeredAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly client: Client) {}

  async isUp(): Promise<boolean> {
    const answer = this.#asking.run("", () => this.#ask());
    const prompt = await Promise.race([answer, setTimeout(PATIENCE_MS, undefined, { ref: false })]);
    return prompt ?? performance.now() - this.#answeredAt < RECENT_MS;
  }

  async #ask(): Promise<boolean> {
    const { client } = this;
    try {
      await within(client, 10, () => client.workflowService.describeNamespace({ namespace: client.options.namespace }));
      this.#answeredAt = performance.now();
      return true;
    } catch {
      return false;
    }
  }
}
