import { ApplicationFailure } from "@temporalio/activity";
import type { ObjectStore } from "../../store/objects.ts";
import type { NoticeOutcome } from "../../store/service-files.ts";
import { messageOf } from "../../support/errors.ts";
import { guardedRequest, RefusedAddress } from "../../support/network.ts";

export interface Outgoing {
  url: string;
  headers: Record<string, string>;
  /** The default is POST. */
  method?: string;
  body?: string;
}

/** Says what went wrong without the reply's body or the address's path, either of which could hold a secret. */
export class Refusal extends Error {
  constructor(
    reason: string,
    /** Whether another try would meet the same. */
    readonly final: boolean,
    readonly status?: number,
  ) {
    super(reason);
  }
}

/** An address that the operator chose may be private. */
export const ANY_HOST = ["*"];

/** Gives the reply's body, or throws a `Refusal`. */
export async function send(request: Outgoing, allowPrivateHosts: readonly string[]): Promise<Buffer> {
  const { url, method = "POST", body } = request;
  const json = "application/json";
  const headers = { ...request.headers, "content-type": json, accept: json, "user-agent": "nisaba" };
  const options = { method, headers, body, allowPrivateHosts, timeoutSeconds: 20, maxBytes: 30_000_000 };
  const { status, body: reply } = await guardedRequest(url, options).catch((error) => {
    throw new Refusal(messageOf(error), error instanceof RefusedAddress);
  });
  if (status < 300) return reply;
  // 403 is also how GitHub says that there were too many requests.
  throw new Refusal(`It answered ${status}.`, status < 500 && ![403, 404, 408, 409, 425, 429].includes(status), status);
}

/** Does the sending, notes under `key` how it went, and tells Temporal whether to try again. */
export async function deliver(
  objects: ObjectStore,
  key: string | undefined,
  what: string,
  sending: () => Promise<unknown>,
): Promise<void> {
  const refusal = await sending().then(
    () => undefined,
    (error) => (error instanceof Refusal ? error : Promise.reject(error)),
  );
  const text = refusal ? `${what} failed. ${refusal.message}` : `${what} was delivered.`;
  const outcome: NoticeOutcome = { time: new Date().toISOString(), delivered: !refusal, text };
  // The note is for the dashboard, and not worth sending the notice again.
  if (key) await objects.put(key, JSON.stringify(outcome)).catch(() => undefined);
  if (refusal) throw ApplicationFailure.create({ message: text, nonRetryable: refusal.final });
}
