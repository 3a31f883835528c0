import { Context } from "@temporalio/activity";
import { type Client, ScheduleAlreadyRunning, ScheduleNotFoundError } from "@temporalio/client";
import type { Config } from "../schemas/config.ts";
import type { ApprovedActivities } from "../schemas/jobs.ts";
import type { ApprovedEntry } from "../schemas/service-config.ts";
import { newBuildId } from "../store/builds.ts";
import { sha256 } from "../store/disk.ts";
import type { Store } from "../store/index.ts";
import { getJson, type ObjectStore, openObjects } from "../store/objects.ts";
import { archiveFolder, isPublished } from "../store/published.ts";
import { forEach } from "../support/concurrency.ts";
import { readList } from "./approved-list.ts";
import type { BuildControl } from "./control.ts";
import { expectBuild } from "./dispatcher.ts";
import type { Repositories } from "./repositories.ts";
import { DEFAULT_FORMATS } from "./requests.ts";

type Approved = NonNullable<Config["approved"]>;

/** Each adds a child workflow and its argument to one history. */
const ENTRIES_IN_A_RUN = 100;
/** The same commit has the same errors, but the config or Nisaba may change. */
const REST_AFTER_ERRORS_MS = 24 * 3600_000;

/** Makes the Schedule agree with the config: it is created, changed or removed. */
export async function scheduleApproved(
  client: Client,
  taskQueue: string,
  approved: Approved | undefined,
): Promise<void> {
  const scheduleId = `${taskQueue}.approved`;
  const handle = client.schedule.getHandle(scheduleId);
  if (!approved) {
    return handle.delete().catch((error) => {
      if (!(error instanceof ScheduleNotFoundError)) throw error;
    });
  }
  const schedule = {
    spec: { intervals: [{ every: (approved.everySeconds ?? 300) * 1000 }] },
    action: {
      type: "startWorkflow" as const,
      workflowType: "publishApproved",
      workflowId: scheduleId,
      taskQueue,
      args: [],
    },
    // One run at a time is what bounds the number of builds.
    policies: { overlap: "SKIP" as const },
  };
  try {
    await client.schedule.create({ scheduleId, ...schedule });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    await handle.update(({ state }) => ({ ...schedule, state }));
  }
  if (!(await handle.describe()).state.paused) await handle.trigger("SKIP");
}

export interface ApprovedSetup {
  approved: Approved;
  store: Store;
  control: BuildControl;
  repositories: Repositories;
  /** Tells of a list or an entry that is wrong, which no build's record would. */
  warn(error: unknown): void;
}

export function createApprovedActivities({
  approved,
  store,
  control,
  repositories,
  warn,
}: ApprovedSetup): ApprovedActivities {
  const { publish: to, archive, formats = DEFAULT_FORMATS, atOnce = 2 } = approved;
  const folders = formats.map((format) => (format === "web" ? archiveFolder(archive) : format));
  const lastBuildKey = (entry: ApprovedEntry): string =>
    `approved/${sha256(JSON.stringify([entry, to, folders]))}.json`;
  const warned = (error: unknown): never => {
    warn(error);
    throw error;
  };

  async function isDue(place: ObjectStore, entry: ApprovedEntry): Promise<boolean> {
    const isThere = (book: string): Promise<boolean> =>
      isPublished(place, book.normalize("NFC"), entry.commit, folders);
    const there = await Promise.all(entry.books.map(isThere));
    if (there.every(Boolean)) return false;
    const { id = "" } = (await getJson<{ id: string }>(store.objects, lastBuildKey(entry))) ?? {};
    const last = await store.builds.stored(id);
    // CORGI also lists ancillaries, and slugs that a commit no longer has, which no build would put into the place.
    const isBuilt = (book: string): boolean => !book.startsWith("super--") && Boolean(last?.books?.includes(book));
    const missing = entry.books.filter((book, at) => !there[at] && isBuilt(book.normalize("NFC")));
    if (last?.status === "completed" && missing.length === 0) return false;
    const isBookWrong = last?.failure && last.failure.kind !== "machinery";
    return (
      last?.status !== "running" && !(isBookWrong && Date.now() - Date.parse(last.createdAt) < REST_AFTER_ERRORS_MS)
    );
  }

  async function prepare(entry: ApprovedEntry): ReturnType<ApprovedActivities["prepareApproved"]> {
    const source = repositories.source(entry.repository, entry.commit.toLowerCase());
    const publish = { to, archive, askedAt: new Date().toISOString(), archiveOlder: true };
    const books = entry.wholeRepository ? undefined : entry.books.map((book) => book.normalize("NFC"));
    // Every attempt of the activity gives the same id, or an earlier one would leave a build that nothing runs.
    const { scheduledTimestampMs, workflowExecution, activityId } = Context.current().info;
    const id = newBuildId(new Date(scheduledTimestampMs), sha256(`${workflowExecution?.runId} ${activityId}`));
    const job = control.job({ source, books, formats, publish }, { id, trigger: "schedule" });
    await expectBuild(store, job);
    await store.objects.put(lastBuildKey(entry), JSON.stringify({ id: job.record.id }));
    return job;
  }

  return {
    async listUnpublished(from) {
      const list = await readList(approved).catch(warned);
      const part = list.slice(from, from + ENTRIES_IN_A_RUN);
      const due = new Set<ApprovedEntry>();
      const place = await openObjects(to);
      await forEach(part, 8, async (entry) => (await isDue(place, entry)) && due.add(entry)).finally(() =>
        place.close(),
      );
      const next = from + part.length < list.length ? from + part.length : undefined;
      return { entries: part.filter((entry) => due.has(entry)), atOnce, next };
    },
    prepareApproved: (entry) => prepare(entry).catch(warned),
  };
}
