import type { BuildJob } from "../../schemas/jobs.ts";
import type { Rebuild, RebuildActivities, RebuildItem } from "../../schemas/rebuild.ts";
import { newBuildId } from "../../store/builds.ts";
import { saveRebuild, storedRebuild } from "../../store/rebuild.ts";
import { UsageError } from "../../support/errors.ts";
import { VERSIONS } from "../../support/versions.ts";
import type { BuildContext } from "../context.ts";
import { expectBuild } from "../dispatcher.ts";
import { endingOf, type Library, liveItems, requestFor } from "./items.ts";

const WAITING = { status: "waiting", build: undefined, note: undefined } as const;

export function createRebuildActivities(library: Library & Pick<BuildContext, "control" | "steps">): RebuildActivities {
  const { store, control } = library;
  const save = (rebuild: Rebuild): Promise<void> => saveRebuild(store.objects, rebuild);

  async function current(): Promise<Rebuild> {
    const rebuild = await storedRebuild(store.objects);
    if (!rebuild) throw new Error("The store has lost the record of the rebuild.");
    return rebuild;
  }

  /** A build that was never begun or was cancelled is no failure of the book's, so it is made on resuming. */
  async function settle(item: RebuildItem): Promise<void> {
    const record = await store.builds.stored(item.build ?? "");
    if (record?.status === "running") await store.builds.abandon(record, "The rebuild was stopped.");
    Object.assign(item, !record || ["running", "cancelled"].includes(record.status) ? WAITING : endingOf(record));
  }

  async function jobFor(item: RebuildItem, { by }: Rebuild): Promise<BuildJob | undefined> {
    try {
      const id = item.build ?? newBuildId();
      const job = control.job(await requestFor(library, item, by), { id, trigger: "rebuild", caller: by });
      Object.assign(item, { status: "running", build: id });
      return job;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      Object.assign(item, { status: "skipped", note: error.message });
      return undefined;
    }
  }

  return {
    async openRebuild({ id, by, atOnce, place, resumes }) {
      const earlier = await storedRebuild(store.objects);
      if (earlier?.id !== id) {
        const [createdAt, items] = [new Date().toISOString(), await liveItems(library, place)];
        return save({ formatVersion: VERSIONS.rebuild, id, status: "running", by, atOnce, createdAt, items });
      }
      for (const item of resumes ? earlier.items : []) {
        if (item.status === "running") await settle(item);
        if (item.status === "failed") Object.assign(item, WAITING);
      }
      await save({ ...earlier, status: "running", atOnce, finishedAt: undefined });
    },

    async advanceRebuild(running, room) {
      const rebuild = await current();
      const unstarted: RebuildItem[] = [];
      for (const item of rebuild.items) {
        if (item.status !== "running" || running.includes(item.build ?? "")) continue;
        const record = await store.builds.find(item.build ?? "");
        // An earlier attempt of this activity got as far as naming its build.
        if (!record || (record.status === "running" && record.steps.every(({ status }) => status === "pending")))
          unstarted.push(item);
        // Without room, the rebuild may be stopping, which is why the build was cancelled.
        else if (room === 0) await settle(item);
        else Object.assign(item, endingOf(record));
      }
      const jobs: BuildJob[] = [];
      for (const item of [...unstarted, ...rebuild.items.filter(({ status }) => status === "waiting")]) {
        const job = jobs.length < room && (await jobFor(item, rebuild));
        if (job) jobs.push(job);
      }
      await save(rebuild);
      await Promise.all(jobs.map((job) => expectBuild(store, job)));
      return jobs;
    },

    async closeRebuild() {
      const rebuild = await current();
      for (const item of rebuild.items) if (item.status === "running") await settle(item);
      const has = (status: RebuildItem["status"]): boolean => rebuild.items.some((item) => item.status === status);
      const status = has("waiting") ? "stopped" : has("failed") ? "failed" : "completed";
      await save({ ...rebuild, status, finishedAt: new Date().toISOString() });
    },
  };
}
