import type { BookReleases, Change, Outcome, Release, ReleaseEvent } from "../../schemas/release.ts";
import { isOlder, type Revision } from "../../schemas/revisions.ts";
import { previousRelease } from "../../store/releases.ts";
import { UsageError } from "../../support/errors.ts";

/** What a change comes to. With no `action` it leaves no trace in the history. */
export interface Decision {
  work?: "switch" | "addArchive" | "withdraw";
  action?: ReleaseEvent["action"];
  release: Release;
  outcome: Outcome;
}

const short = (commit: string): string => commit.slice(0, 7);

function named({ releases, book, place }: BookReleases, target: string): Release {
  const found = releases.find(
    ({ id, revision }) => id === target || (target.length >= 4 && revision.commit.startsWith(target)),
  );
  if (found) return found;
  const kept = releases.map(({ id }) => id).join(", ") || "none";
  throw new UsageError(`${book} has no release ${target} in ${place}. Those that are kept: ${kept}.`);
}

function goesLive(release: Release, action: ReleaseEvent["action"], { place, live }: BookReleases): Decision {
  const message = `Release ${release.id} of ${release.book} is live in ${place}.`;
  // Switching to the live release again mends what is missing in the place.
  return {
    work: "switch",
    action: release.id === live ? undefined : action,
    release,
    outcome: { status: "live", message, release: release.id },
  };
}

function offered(release: Release, change: Change, state: BookReleases, newest: Revision | undefined): Decision {
  const { place, book, live, waiting } = state;
  const liveCommit = state.releases.find(({ id }) => id === live)?.revision.commit;
  if (change.onlyIfLive && liveCommit !== release.revision.commit) {
    const message = `The commit ${short(release.revision.commit)} is no longer live there, so it was not published again.`;
    return { release, outcome: { status: "outdated", message } };
  }
  const proposed = change.approval ? state.releases.find(({ id }) => id === waiting)?.revision : undefined;
  // After a roll-back the place has seen a newer commit than the live one.
  const newer =
    change.action === "publish" &&
    [!change.onlyIfLive && newest, proposed].find((other) => other && isOlder(release.revision, other));
  if (newer) {
    const fact = `The newer commit ${short(newer.commit)} ${newer === newest ? "is published" : "waits for approval"} there`;
    const way = `To go back, run \`nisaba release rollback ${book}\`, or push a revert.`;
    if (change.ifOlder === "refuse")
      throw new UsageError(`${fact}, so ${short(release.revision.commit)} was not published. ${way}`);
    const addsArchive = change.ifOlder === "addArchive" && !change.approval;
    const message = `${fact}, ${addsArchive ? "so only the web archive was added" : "so this one was not published"}.`;
    return { work: addsArchive ? "addArchive" : undefined, release, outcome: { status: "outdated", message } };
  }
  if (!change.approval || release.id === live)
    return goesLive(release, change.action === "promote" ? "promoted" : "published", state);
  const message = `Release ${release.id} of ${book} waits for approval in ${place}.`;
  return {
    action: release.id === waiting ? undefined : "proposed",
    release,
    outcome: { status: "waiting", message, release: release.id },
  };
}

/** `newest` is the commit that the place itself says it holds. Throws a `UsageError` for what cannot be done. */
export function decide(change: Change, state: BookReleases, newest: Revision | undefined): Decision {
  const { action, target, book, place } = change;
  if (change.release) return offered(change.release, change, state, newest);
  if (action === "rollback") {
    const release = target ? named(state, target) : previousRelease(state);
    if (!release) throw new UsageError(`${book} has no earlier release in ${place} to go back to.`);
    const wasLive = state.history.some(
      (event) => event.release === release.id && !["proposed", "rejected"].includes(event.action),
    );
    if (!wasLive)
      throw new UsageError(`Release ${release.id} has never been live in ${place}, so it cannot be rolled back to.`);
    return goesLive(release, "rolled back", state);
  }
  const isReview = action === "approve" || action === "reject";
  const id = isReview ? state.waiting : state.live;
  if (!id)
    throw new UsageError(
      isReview ? `No release of ${book} waits for approval in ${place}.` : `${book} is not live in ${place}.`,
    );
  // What was looked at must be what is decided on, although a newer push may have come since.
  if (target && named(state, target).id !== id)
    throw new UsageError(`It is now release ${id} that ${isReview ? "waits" : "is live"}, not ${target}.`);
  const release = named(state, id);
  if (action === "approve") return goesLive(release, "approved", state);
  const done = (message: string): Outcome => ({ status: "done", message, release: id });
  if (action === "reject")
    return { action: "rejected", release, outcome: done(`Release ${id} of ${book} is rejected.`) };
  return { work: "withdraw", action: "withdrawn", release, outcome: done(`${book} is withdrawn from ${place}.`) };
}

/** Beside the live one and the one that waits. `gc` keeps their files. */
const EARLIER_RELEASES_KEPT = 10;

export function recorded(
  state: BookReleases,
  { id, by, reason }: Change,
  { action, release }: Pick<Decision, "action" | "release">,
): BookReleases {
  if (!action) return state;
  const isLive = !["proposed", "rejected", "withdrawn"].includes(action);
  const live = isLive ? release.id : action === "withdrawn" ? undefined : state.live;
  const waiting = action === "proposed" ? release.id : state.waiting === release.id ? undefined : state.waiting;
  const history = [
    ...state.history,
    { change: id, time: new Date().toISOString(), action, release: release.id, by, reason },
  ];
  const wereLive = new Set(
    history.filter((event) => !["proposed", "rejected"].includes(event.action)).map((event) => event.release),
  );
  let earlier = 0;
  const releases = [release, ...state.releases.filter((other) => other.id !== release.id)].filter(
    (one) => one.id === live || one.id === waiting || (wereLive.has(one.id) && ++earlier <= EARLIER_RELEASES_KEPT),
  );
  return { ...state, live, waiting, releases, history };
}
