import type { BuildRecord, BuildRequest } from "../../schemas/build.ts";
import type { RebuildItem } from "../../schemas/rebuild.ts";
import type { BookReleases } from "../../schemas/release.ts";
import { UsageError } from "../../support/errors.ts";
import type { BuildContext } from "../context.ts";
import { listReleases, releaseOf } from "../releases.ts";

export type Library = Pick<BuildContext, "store" | "places" | "repositories">;

/** One item for each build that it takes to make every live book again. */
export async function liveItems(library: Library, place: string | undefined): Promise<RebuildItem[]> {
  const items = new Map<string, RebuildItem>();
  for (const state of await listReleases(library, { place })) {
    const live = releaseOf(state, state.live);
    if (!live || (!place && library.places.at(state.place)?.preview)) continue;
    const [repository, { commit }] = [live.repository ?? ownerOf(library, state), live.revision];
    const key = JSON.stringify([repository, state.place, commit, live.formats.toSorted(), live.archive]);
    const item = items.get(key) ?? { repository, place: state.place, commit, books: [], status: "waiting" };
    items.set(key, { ...item, books: [...item.books, state.book] });
  }
  return [...items.values()];
}

/** The first release of Nisaba did not note whose book it published. */
function ownerOf({ repositories }: Library, { place }: BookReleases): string {
  const [only, other] = repositories.all.filter(({ publish }) => publish === place);
  return only && !other ? only.url : "";
}

/** The build for an item, as things stand now. It throws a `UsageError` that says why there is to be none. */
export async function requestFor(
  library: Library & Pick<BuildContext, "steps">,
  item: RebuildItem,
  by: string,
): Promise<BuildRequest> {
  const { store, places, repositories } = library;
  const states = await Promise.all(item.books.map((book) => store.releases.of(item.place, book)));
  const unchanged = states.filter((state) => releaseOf(state, state.live)?.revision.commit === item.commit);
  const live = unchanged[0] && releaseOf(unchanged[0], unchanged[0].live);
  if (!live) throw new UsageError("It was replaced or withdrawn after the rebuild began.");
  const place = places.at(item.place);
  if (!place) throw new UsageError(`${item.place} is not a place of the config.`);
  const earlier = await store.builds.stored(live.build ?? "");
  let source = earlier?.request.source;
  if (source?.kind !== "tree") {
    const repository = repositories.find(item.repository);
    if (!repository)
      throw new UsageError(`Its repository is not in the config${item.repository && `: ${item.repository}`}.`);
    source = { ...repositories.sourceOf(repository, live.ref), commit: item.commit };
  }
  // With the live release's own place among the commits, it never replaces a newer push.
  const { askedAt, follows } = live.revision;
  const { approval, preview } = place;
  const reason = "A rebuild of the library.";
  const publish = {
    to: item.place,
    archive: live.archive,
    approval,
    preview,
    askedAt,
    follows,
    by,
    reason,
    keepFormats: live.formats,
    onlyIfLive: true,
  };
  // A release lists its folders, and one format may fill several.
  const formats = library.steps.flatMap(({ delivers }) =>
    delivers && live.formats.includes(delivers.folder) ? delivers.format : [],
  );
  const { keepGoing, offline } = earlier?.request ?? {};
  return { source, books: unchanged.map(({ book }) => book), formats, publish, keepGoing, offline };
}

/** What a build's ending means for its item. */
export function endingOf(record: BuildRecord | undefined): Pick<RebuildItem, "status" | "note"> {
  if (!record || record.status === "running" || record.status === "cancelled")
    return { status: "failed", note: "Its build was stopped before it had ended." };
  if (record.failure) return { status: "failed", note: record.failure.message.slice(0, 300) };
  const outcomes = record.steps.flatMap(({ release }) => release?.status ?? []);
  if (outcomes.length < (record.request.books?.length ?? 0))
    return { status: "failed", note: "It has errors that were passed over, so it was not published." };
  if (outcomes.includes("waiting")) return { status: "completed", note: "It waits for approval." };
  if (outcomes.includes("live")) return { status: "completed", note: undefined };
  return { status: "skipped", note: "Another commit is live or waits for approval, or the book was withdrawn." };
}
