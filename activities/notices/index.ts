import { Context } from "@temporalio/activity";
import type { ServiceActivities } from "../../schemas/jobs.ts";
import { reviewStart } from "../../schemas/workflow-ids.ts";
import type { Store } from "../../store/index.ts";
import { pullIdOf } from "../../store/pulls.ts";
import { serviceFile } from "../../store/service-files.ts";
import { callbackRequest } from "./callbacks.ts";
import { tokenOf } from "./forge.ts";
import { rankPush } from "./pushes.ts";
import { ANY_HOST, deliver, Refusal, send } from "./sending.ts";
import { statusRequest } from "./statuses.ts";

export interface NoticeSetup {
  store: Store;
  allowPrivateHosts: readonly string[];
  callbackSecret: string;
}

/** The short activities that only a service's builds have. */
export function createServiceActivities({ store, allowPrivateHosts, callbackSecret }: NoticeSetup): ServiceActivities {
  return {
    rankPush,

    async reportStatus(notice) {
      const { id, status, audience, request } = notice;
      const pull = pullIdOf(notice);
      const { client, info } = Context.current();
      if (pull) await client.workflow.signalWithStart("review", reviewStart(info.taskQueue, pull));
      await deliver(store.objects, serviceFile(id, "status.json"), `The commit status "${status}"`, async () => {
        const outgoing = audience && statusRequest(notice, audience, tokenOf(request.source));
        if (!outgoing) throw new Refusal("The build names no commit.", true);
        await send(outgoing, ANY_HOST);
      });
    },

    async callBack(notice) {
      const { id, audience } = notice;
      const what = `The callback to ${audience?.callback?.host}`;
      await deliver(store.objects, serviceFile(id, "callback.json"), what, async () => {
        const outgoing = audience && (await callbackRequest(store, notice, audience, callbackSecret));
        if (!outgoing) throw new Refusal("Its address is no longer kept.", true);
        await send(outgoing, allowPrivateHosts);
      });
    },
  };
}
