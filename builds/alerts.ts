import type { Alert, AlertCause } from "../schemas/alert.ts";
import type { BuildRecord } from "../schemas/build.ts";
import type { BuildContext } from "./context.ts";
import { releaseOf } from "./releases.ts";
import { nameOf, refOf } from "./repositories.ts";
import { BASE_TRIGGER } from "./review.ts";

export interface AlertSetup extends Pick<BuildContext, "store" | "list" | "repositories" | "places"> {
  publicUrl: string | undefined;
}

/** How many earlier builds of a branch are looked at for a failure to recover from. */
const LOOK_BACK = 50;

/** What people should hear of, if anything. */
export function alertOf(setup: AlertSetup, cause: AlertCause): Promise<Alert | undefined> {
  return "build" in cause ? ofBuild(setup, cause.build) : ofProposal(setup, cause);
}

/** Pull requests have their comment, and what a caller uploads or names is the caller's affair. */
function isWatched({ repositories }: AlertSetup, { request: { source }, trigger, audience }: BuildRecord): boolean {
  if (source.kind !== "git" || audience?.pull || trigger === BASE_TRIGGER) return false;
  return trigger === "schedule" || repositories.find(source.url) !== undefined;
}

/** A build of fewer books or formats says nothing of the step that failed. */
function mends(record: BuildRecord, failed: BuildRecord): boolean {
  const { books, stopAt } = record.request;
  const isDone = (key: string): boolean => record.steps.some((step) => step.key === key && step.status === "completed");
  const isGone = (book: string | null): boolean => book !== null && !books?.length && !record.books?.includes(book);
  return (
    record.status === "completed" &&
    !stopAt &&
    failed.steps.every(({ key, book, status }) => status !== "failed" || isDone(key) || isGone(book))
  );
}

async function ofBuild(setup: AlertSetup, id: string): Promise<Alert | undefined> {
  const { store, list, repositories, publicUrl } = setup;
  const record = await store.builds.stored(id);
  if (record?.request.source.kind !== "git" || record.status === "cancelled" || !isWatched(setup, record))
    return undefined;
  const [repository, ref] = [record.request.source.url, refOf(record)];
  const { builds } = await list.page({ source: repository, ref, before: id, limit: LOOK_BACK });
  const earlier = builds.filter((other) => refOf(other) === ref && isWatched(setup, other));
  const last = earlier.find(({ status }) => status === "failed");
  const failed = last && !earlier.slice(0, earlier.indexOf(last)).some((other) => mends(other, last)) && last;
  const commitOf = ({ commit, request }: BuildRecord): string | undefined => commit?.commit ?? request.source.commit;
  const link = publicUrl ?? record.audience?.link;
  const common = {
    id,
    about: `${repositories.label(record)} ${ref}`.trim(),
    repository,
    build: id,
    url: link && `${link}/ui/builds/${id}`,
  };
  const facts = { Commit: commitOf(record)?.slice(0, 7), "Started by": record.caller ?? record.trigger };
  if (record.status === "completed") {
    if (!failed || !mends(record, failed)) return undefined;
    const headline = "The build works again";
    return { ...common, event: "recovery", headline, facts: stated({ ...facts, "Last failure": failed.id }) };
  }
  // The approved list tries the same commit again and again.
  if (failed && commitOf(failed) === commitOf(record) && failed.failure?.message === record.failure?.message)
    return undefined;
  const headline = failed ? "The build still fails" : "The build failed";
  return { ...common, event: "failure", headline, facts: stated({ ...facts, Reason: record.failure?.message }) };
}

async function ofProposal(
  { store, repositories, places, publicUrl }: AlertSetup,
  { change, place, book }: Exclude<AlertCause, { build: string }>,
): Promise<Alert | undefined> {
  const state = await store.releases.of(place, book);
  const event = state.history.find((one) => one.change === change && one.action === "proposed");
  const release = event?.release === state.waiting && releaseOf(state, state.waiting);
  if (!event || !release) return undefined;
  const { repository, build, title = book } = release;
  const link = publicUrl ?? (await store.builds.stored(build ?? ""))?.audience?.link;
  const facts = {
    Place: places.nameOf(place),
    Release: release.id,
    Repository: repository && nameOf(repositories.find(repository) ?? { url: repository }),
    "Proposed by": event.by,
    Reason: event.reason,
  };
  return {
    id: change,
    event: "approval",
    headline: "A release waits for approval",
    about: title,
    facts: stated(facts),
    repository,
    build,
    url: link && `${link}/ui/books/${encodeURIComponent(book)}`,
  };
}

function stated(facts: Record<string, string | undefined>): Alert["facts"] {
  return Object.entries(facts).flatMap(([label, value]): Alert["facts"] => (value ? [[label, value]] : []));
}
