import { hostname } from "node:os";
import { Client } from "@temporalio/client";
import { DefaultLogger } from "@temporalio/worker";
import { connectWorkers, placeWorker } from "../activities/worker.ts";
import { BuildNotFound, WrongState } from "../builds/errors.ts";
import { changeRelease } from "../builds/releases.ts";
import type { Outcome, ReleaseAction, ReleaseRequest } from "../schemas/release.ts";
import { openStore } from "../store/index.ts";
import { UsageError } from "../support/errors.ts";
import { configuredPlaces } from "./service-settings.ts";
import type { Settings } from "./settings.ts";
import { useTemporal } from "./temporal/index.ts";

/** Changes a release without a server. The command is itself a worker for the places meanwhile, so none need be running. */
export async function changeReleaseHere(
  settings: Settings,
  action: ReleaseAction,
  slug: string,
  request: ReleaseRequest,
  user: string,
): Promise<Outcome> {
  const [store, places, { taskQueue }] = [await openStore(settings, "reading"), configuredPlaces(settings), settings];
  const temporal = await useTemporal(settings);
  try {
    const connection = await connectWorkers(temporal, new DefaultLogger("ERROR"));
    const { namespace } = temporal;
    const worker = await placeWorker(
      { connection, namespace, identity: `${hostname()}:${process.pid}`, shutdownGraceTime: "1h" },
      store,
      taskQueue,
    );
    const context = { client: new Client({ connection, namespace }), store, taskQueue, places };
    return await worker
      .runUntil(() => changeRelease(context, action, slug, request, { by: user }))
      .finally(() => connection.close());
  } catch (error) {
    throw error instanceof WrongState || error instanceof BuildNotFound ? new UsageError(error.message) : error;
  } finally {
    await temporal.release();
    store.objects.close();
  }
}
