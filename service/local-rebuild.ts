import { BuildNotFound, WrongState } from "../builds/errors.ts";
import { readRebuild, resumeRebuild, startRebuild, stopRebuild } from "../builds/rebuild/actions.ts";
import { Repositories } from "../builds/repositories.ts";
import type { Rebuild, RebuildRequest } from "../schemas/rebuild.ts";
import { openStore } from "../store/index.ts";
import { UsageError } from "../support/errors.ts";
import { configuredPlaces } from "./service-settings.ts";
import type { Settings } from "./settings.ts";
import { lazyClient, useTemporal } from "./temporal/index.ts";

export interface Rebuilds {
  start(request: RebuildRequest): Promise<Rebuild>;
  status(): Promise<Rebuild>;
  stop(): Promise<Rebuild>;
  resume(request: RebuildRequest): Promise<Rebuild>;
  close(): Promise<void>;
}

/** Rebuilds without a server's API: by the store and Temporal of the settings. The service's workers do the work. */
export async function rebuildsHere(settings: Settings, user: string): Promise<Rebuilds> {
  const [store, places] = [await openStore(settings, "reading"), configuredPlaces(settings)];
  const repositories = new Repositories(settings.config.repositories ?? [], settings.githubUrl);
  const temporal = await useTemporal(settings);
  const client = await lazyClient(temporal);
  const context = { store, places, repositories, client, taskQueue: settings.taskQueue };
  const asUsage = (error: unknown): never => {
    throw error instanceof WrongState || error instanceof BuildNotFound ? new UsageError(error.message) : error;
  };
  return {
    start: (request) => startRebuild(context, request, user).catch(asUsage),
    status: () => readRebuild(context).catch(asUsage),
    stop: () => stopRebuild(context).catch(asUsage),
    resume: (request) => resumeRebuild(context, request).catch(asUsage),
    async close() {
      await client.connection.close();
      await temporal.release();
      store.objects.close();
    },
  };
}
