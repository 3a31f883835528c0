import { ApplicationFailure } from "@temporalio/activity";
import type { ServiceActivities } from "../../schemas/jobs.ts";
import type { Store } from "../../store/index.ts";
import { type NoticeOutcome, serviceFile } from "../../store/service-files.ts";
import { messageOf } from "../../support/errors.ts";
import { guardedRequest, RefusedAddress } from "../../support/network.ts";
import { callbackRequest } from "./callbacks.ts";
import { rankPush } from "./pushes.ts";
import { type Outgoing, statusRequest } from "./statuses.ts";

export interface NoticeSetup {
  store: Store;
  allowPrivateHosts: readonly string[];
  callbackSecret: string;
}

interface Refusal {
  reason: string;
  final: boolean;
}

/** Says what went wrong without the reply's body or the address's path, either of which could hold a secret. */
async function post(
  { url, headers, body }: Outgoing,
  allowPrivateHosts: readonly string[],
): Promise<Refusal | undefined> {
  const all = { ...headers, "content-type": "application/json", accept: "application/json", "user-agent": "nisaba" };
  try {
    const options = { method: "POST", headers: all, body, allowPrivateHosts, timeoutSeconds: 20, maxBytes: 5_000_000 };
    const { status } = await guardedRequest(url, options);
    // 403 is also how GitHub says that there were too many requests.
    const final = status < 500 && ![403, 404, 408, 409, 425, 429].includes(status);
    return status < 300 ? undefined : { reason: `It answered ${status}.`, final };
  } catch (error) {
    return { reason: messageOf(error), final: error instanceof RefusedAddress };
  }
}

/** The short activities that only a service's builds have. */
export function createServiceActivities({ store, allowPrivateHosts, callbackSecret }: NoticeSetup): ServiceActivities {
  async function conclude(key: string, what: string, refusal: Refusal | undefined): Promise<void> {
    const text = refusal ? `${what} failed. ${refusal.reason}` : `${what} was delivered.`;
    const outcome: NoticeOutcome = { time: new Date().toISOString(), delivered: !refusal, text };
    // The note is for the dashboard, and not worth sending the notice again.
    await store.objects.put(key, JSON.stringify(outcome)).catch(() => undefined);
    if (refusal) throw ApplicationFailure.create({ message: text, nonRetryable: refusal.final });
  }

  return {
    rankPush,

    async reportStatus(notice) {
      const { source } = notice.request;
      const variable = (source.kind === "git" && source.tokenVariable) || "";
      const token = process.env[variable];
      const request = token && notice.audience && statusRequest(notice, notice.audience, token);
      // The forge's address is the operator's own choice.
      const refusal = request ? await post(request, ["*"]) : { reason: `The worker has no ${variable}.`, final: true };
      await conclude(serviceFile(notice.id, "status.json"), `The commit status "${notice.status}"`, refusal);
    },

    async callBack(notice) {
      const request = notice.audience && (await callbackRequest(store, notice, notice.audience, callbackSecret));
      const refusal = request
        ? await post(request, allowPrivateHosts)
        : { reason: "Its address is no longer kept.", final: true };
      await conclude(
        serviceFile(notice.id, "callback.json"),
        `The callback to ${notice.audience?.callback?.host}`,
        refusal,
      );
    },
  };
}
