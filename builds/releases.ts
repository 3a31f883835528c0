import { randomUUID } from "node:crypto";
import type { BookReleases, Change, Outcome, Release, ReleaseAction, ReleaseRequest } from "../schemas/release.ts";
import { openObjects } from "../store/objects.ts";
import { booksIn } from "../store/published.ts";
import { UsageError } from "../support/errors.ts";
import { type PlaceAccess, requestChange, sendChange } from "./changes.ts";
import { BuildNotFound, WrongState } from "./errors.ts";
import type { Places } from "./places.ts";

export type ReleaseContext = PlaceAccess & { places: Places };

export function releaseOf({ releases }: BookReleases, id: string | undefined): Release | undefined {
  return releases.find((release) => release.id === id);
}

/** Each book that a place has or had a release of. */
export async function listReleases(
  { store, places }: Pick<ReleaseContext, "store" | "places">,
  { place, book }: { place?: string; book?: string } = {},
): Promise<BookReleases[]> {
  const all = (await store.releases.list()).filter(({ history }) => history.length > 0);
  const location =
    place &&
    places.resolve(
      place,
      all.map((one) => one.place),
    );
  return all.filter((one) => (!location || one.place === location) && (!book || one.book === book.normalize("NFC")));
}

/** Approves, rejects, promotes, rolls back or withdraws a book, and waits for that to be done. */
export async function changeRelease(
  context: ReleaseContext,
  action: ReleaseAction,
  slug: string,
  { place: given, from, release: target, reason }: ReleaseRequest,
  { by, patienceMs }: { by: string; patienceMs?: number },
): Promise<Outcome> {
  const { places } = context;
  const book = slug.normalize("NFC");
  const held = await listReleases(context, { book });
  const known = held.map((one) => one.place);
  const candidates = held.filter((one) =>
    action === "approve" || action === "reject" ? one.waiting : !places.at(one.place)?.preview,
  );
  if (!given && (candidates.length !== 1 || action === "promote")) {
    if (held.length === 0) throw new BuildNotFound(`No place has a release of "${book}".`);
    throw new UsageError(`Name the place. ${book} is in: ${known.map((one) => places.nameOf(one)).join(", ")}.`);
  }
  const place = given ? places.resolve(given, known) : (candidates[0]?.place ?? "");
  const change: Change = { id: randomUUID(), place, book, action, by, reason, target };
  if (action === "promote") {
    if (!from) throw new UsageError("Name the place to promote from.");
    const source = held.find((one) => one.place === places.resolve(from, known));
    const release =
      source && (target ? source.releases.find(({ id }) => id === target) : releaseOf(source, source.live));
    if (!release) throw new WrongState(`${from} has no ${target ? `release ${target}` : "live release"} of ${book}.`);
    const { approval, archive } = places.at(place) ?? {};
    Object.assign(change, {
      release: { ...release, archive },
      approval,
      reason: reason ?? `From ${places.nameOf(source.place)}.`,
    });
  } else if (from) throw new UsageError("Only a promotion comes from another place.");
  const outcome = await requestChange(context, change, { patienceMs });
  if (outcome.status === "refused") throw new WrongState(outcome.message);
  return outcome;
}

/** Has each book that the first release of Nisaba published to one of the config's places entered as a release. */
export async function takeOverPlaces(context: ReleaseContext): Promise<void> {
  for (const place of new Set(context.places.all.map(({ to }) => to).filter((to) => !to.includes("{ref}")))) {
    const known = (await context.store.releases.list(place)).map(({ book }) => book);
    const objects = await openObjects(place);
    for (const book of await booksIn(objects).finally(() => objects.close()))
      if (!known.includes(book))
        await sendChange(context, { id: randomUUID(), place, book, action: "takeOver", by: "Nisaba" });
  }
}
