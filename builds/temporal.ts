import { setTimeout } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import { SharedWork } from "../support/concurrency.ts";
import { messageOf } from "../support/errors.ts";
import { NO_ANSWER } from "./errors.ts";

/** Well inside the 5 seconds that Gitea waits for an answer. */
const PATIENCE_MS = 1500;
const RECENT_MS = 15_000;
const GRPC = { notFound: 5, permissionDenied: 7, unauthenticated: 16 };

/** Gives Temporal's calls a time limit, which they have none of by default. */
export function within<Value>(client: Client, seconds: number, calls: () => Promise<Value>): Promise<Value> {
  return client.withDeadline(Date.now() + seconds * 1000, calls);
}

/** Says quickly whether Temporal is up. One that is slow, but answered a moment ago, counts as up. */
export class TemporalProbe {
  readonly #asking = new SharedWork<boolean>();
  #answeredAt = Number.NEGATIVE_INFINITY;
  /** Why Temporal last counted as down. */
  problem: string = NO_ANSWER;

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
    } catch (error) {
      this.problem = describeFault(error, client.options.namespace);
      return false;
    }
  }
}

/** Tells an outage from a wrong setting, which no waiting will mend. */
export function describeFault(error: unknown, namespace: string): string {
  const { code, details = messageOf(error) } = error as { code?: number; details?: string };
  if (code === GRPC.notFound) return `Temporal has no namespace "${namespace}". Create it, or set TEMPORAL_NAMESPACE.`;
  if (code === GRPC.unauthenticated || code === GRPC.permissionDenied)
    return `Temporal refuses access to the namespace "${namespace}" (${details}). Check TEMPORAL_API_KEY.`;
  const tls = /[^:]*(certificate|\bSSL|\bTLS)[^\n(]*/i.exec(details)?.[0].trim();
  return tls ? `TLS with Temporal failed (${tls}). Check the TEMPORAL_TLS_* settings.` : NO_ANSWER;
}
