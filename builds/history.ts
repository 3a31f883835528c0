import { type WorkflowHandle, WorkflowNotFoundError } from "@temporalio/client";
import type { HistoryEvent } from "../schemas/api.ts";
import type { BuildRecord, StepRecord } from "../schemas/build.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import { getJson } from "../store/objects.ts";
import { isNoticeFile, type NoticeOutcome, serviceFile, serviceFolder } from "../store/service-files.ts";
import type { BuildContext } from "./context.ts";
import { within } from "./temporal.ts";

type Sources = Pick<BuildContext, "store" | "client">;
type Event = NonNullable<Awaited<ReturnType<WorkflowHandle["fetchHistory"]>>["events"]>[number];

/** What the activities beside the steps do. The others are bookkeeping, and are told of only if they fail. */
const CHORES: Record<string, string> = {
  saveBuild: "Saving the build's record",
  renewBuild: "Beginning again with the workers' version",
  rankPush: "Looking for other pushes",
  reportStatus: "Telling the forge that the build has begun",
};

function outcomeOf({ key, cached, seconds, worker, attempts }: StepRecord): string {
  if (cached) return `${key} was taken from the cache.`;
  return `${key} completed in ${seconds.toFixed(1)} s on ${worker}${attempts > 1 ? `, at attempt ${attempts}` : ""}.`;
}

function aboutWorkflow(event: Event): string | undefined {
  const terminated = event.workflowExecutionTerminatedEventAttributes;
  if (event.workflowExecutionStartedEventAttributes) return "Temporal started the build.";
  if (event.workflowExecutionSignaledEventAttributes?.signalName === "supersede")
    return "A newer push superseded the build.";
  if (event.externalWorkflowExecutionSignaledEventAttributes) return "The build of an older push was told to stop.";
  if (event.workflowExecutionCancelRequestedEventAttributes) return "The build was asked to stop.";
  if (event.workflowExecutionCanceledEventAttributes) return "The build was cancelled.";
  if (event.workflowExecutionFailedEventAttributes) return "The build failed.";
  if (event.workflowExecutionTimedOutEventAttributes) return "The build ran out of time.";
  if (event.workflowTaskFailedEventAttributes?.failure?.stackTrace)
    return `The workflow's code failed: ${event.workflowTaskFailedEventAttributes.failure.message}`;
  return terminated ? `The workflow was terminated in Temporal. ${terminated.reason ?? ""}`.trim() : undefined;
}

function aboutActivity(event: Event, name: string, step: StepRecord | undefined): string | undefined {
  const { activityTaskStartedEventAttributes: started, activityTaskFailedEventAttributes: failed } = event;
  const timedOut = event.activityTaskTimedOutEventAttributes?.failure?.timeoutFailureInfo;
  const SCHEDULE_TO_START = 2;
  if (failed?.failure?.applicationFailureInfo?.type === "OtherVersion")
    return `${name} was given back. ${failed.failure.message}`;
  if (failed) return `${name} failed: ${failed.failure?.message}`;
  if (timedOut?.timeoutType === SCHEDULE_TO_START)
    return `${name} was offered to all workers, as the one with its files was busy or gone.`;
  if (timedOut) return `${name} failed: its worker stopped answering.`;
  if (started?.lastFailure)
    return `${name} began attempt ${started.attempt}. The one before failed: ${started.lastFailure.message}`;
  if (!step) return undefined;
  if (event.activityTaskScheduledEventAttributes) return `${name} was queued.`;
  if (event.activityTaskCanceledEventAttributes) return `${name} was stopped.`;
  return event.activityTaskCompletedEventAttributes ? outcomeOf(step) : undefined;
}

/** Temporal's events as sentences. */
export function inPlainWords(events: readonly Event[], record: BuildRecord): HistoryEvent[] {
  const scheduled = new Map(events.map((event) => [String(event.eventId), event.activityTaskScheduledEventAttributes]));
  return events.flatMap((event) => {
    const later =
      event.activityTaskStartedEventAttributes ??
      event.activityTaskCompletedEventAttributes ??
      event.activityTaskFailedEventAttributes ??
      event.activityTaskTimedOutEventAttributes ??
      event.activityTaskCanceledEventAttributes;
    const activity = scheduled.get(String(later?.scheduledEventId ?? event.eventId));
    const step = record.steps.find(({ key }) => key === activity?.activityId);
    const name = CHORES[activity?.activityType?.name ?? ""] ?? activity?.activityId;
    const ending = event.workflowExecutionCompletedEventAttributes && endingOf(record);
    const text = name ? aboutActivity(event, name, step) : (ending ?? aboutWorkflow(event));
    const time = new Date(Number(event.eventTime?.seconds) * 1000 + Number(event.eventTime?.nanos) / 1e6).toISOString();
    return text ? [{ time, text, step: step?.key }] : [];
  });
}

function endingOf({ status, supersededBy, failure }: BuildRecord): string {
  if (supersededBy) return "A newer push superseded the build.";
  return status === "cancelled" ? "The build was cancelled." : `The build ${status}. ${failure?.message ?? ""}`.trim();
}

/** For a build that Temporal has forgotten, or that ran on another cluster. */
function fromRecord(record: BuildRecord): HistoryEvent[] {
  const events: HistoryEvent[] = [{ time: record.createdAt, text: "The build was accepted." }];
  for (const step of record.steps) {
    const { key, status, startedAt, finishedAt, failure } = step;
    const ended =
      status === "completed" ? outcomeOf(step) : failure ? `${key} failed: ${failure.message}` : `${key} was stopped.`;
    if (startedAt) events.push({ time: startedAt, text: `${key} began.`, step: key });
    if (finishedAt) events.push({ time: finishedAt, text: ended, step: key });
  }
  if (record.finishedAt) events.push({ time: record.finishedAt, text: endingOf(record) });
  return events;
}

async function fromTemporal({ client }: Sources, record: BuildRecord): Promise<HistoryEvent[] | undefined> {
  try {
    const { events } = await within(client, 5, () => client.workflow.getHandle(workflowId(record.id)).fetchHistory());
    return inPlainWords(events ?? [], record);
  } catch (error) {
    if (error instanceof WorkflowNotFoundError || (error instanceof Error && "code" in error && error.code === 5))
      return undefined;
    throw error;
  }
}

/** Copies the history of a workflow that has closed into the store, before Temporal forgets it. */
export async function keepHistory(sources: Sources, record: BuildRecord): Promise<void> {
  const events = await fromTemporal(sources, record);
  if (events) await sources.store.objects.put(serviceFile(record.id, "history.json"), JSON.stringify(events));
}

export async function historyOf(sources: Sources, record: BuildRecord): Promise<HistoryEvent[]> {
  const { objects } = sources.store;
  const sent = [serviceFile(record.id, "comment.json")];
  for await (const { key } of objects.list(serviceFolder(record.id))) if (isNoticeFile(key)) sent.push(key);
  const [kept, ...notices] = await Promise.all([
    getJson<HistoryEvent[]>(objects, serviceFile(record.id, "history.json")),
    getJson<NoticeOutcome>(objects, serviceFile(record.id, "status.json")),
    getJson<NoticeOutcome>(objects, serviceFile(record.id, "callback.json")),
    ...sent.map((key) => getJson<NoticeOutcome>(objects, key)),
  ]);
  const events = kept ?? (await fromTemporal(sources, record).catch(() => undefined)) ?? fromRecord(record);
  const told = notices.flatMap((notice) => (notice ? [{ time: notice.time, text: notice.text }] : []));
  return [...events, ...told].sort((a, b) => a.time.localeCompare(b.time));
}
