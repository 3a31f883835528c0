import { randomUUID } from "node:crypto";
import type { RepositoryConfig } from "../schemas/service-config.ts";
import { sha256 } from "../store/disk.ts";
import { getJson } from "../store/objects.ts";
import { sameRepository } from "../support/sources.ts";
import { sendChange } from "./changes.ts";
import type { BuildContext } from "./context.ts";
import { releaseOf } from "./releases.ts";
import { placeFor } from "./repositories.ts";

const FOLDER = "endings/";

/** A preview that is to go. It waits in the store until Temporal has heard of it. */
interface Ending {
  place: string;
  repository: string;
  ref: string;
  time: string;
}

/** Has the preview of a branch or a pull request removed, because that is gone. */
export async function endPreview(
  { store }: BuildContext,
  { preview, url }: RepositoryConfig,
  ref: string,
): Promise<void> {
  if (!preview) return;
  const ending: Ending = { place: placeFor(preview, ref), repository: url, ref, time: new Date().toISOString() };
  await store.objects.put(`${FOLDER}${sha256(`${url} ${ref}`)}.json`, JSON.stringify(ending));
}

/** The sweeper's part: it stops the builds that could still publish such a preview, and then has it removed. */
export async function removeEndedPreviews(context: BuildContext): Promise<void> {
  const { store, list, dispatcher } = context;
  for await (const { key } of store.objects.list(FOLDER)) {
    const ending = await getJson<Ending>(store.objects, key);
    if (!ending) continue;
    const { place, repository, ref, time } = ending;
    const { builds } = await list.page({ status: "running", source: repository, ref });
    // The branch may have been made anew since.
    const running = builds.filter(({ createdAt, request }) => createdAt <= time && request.publish?.to === place);
    for (const { id } of running) await dispatcher.cancel(id);
    if (running.length > 0) continue;
    for (const state of await store.releases.list(place)) {
      const live = releaseOf(state, state.live);
      if (live && (live.revision.askedAt > time || !sameRepository(live.repository ?? "", repository))) continue;
      await sendChange(context, { id: randomUUID(), place, book: state.book, action: "purge", by: "Nisaba" });
    }
    await store.objects.delete([key]);
  }
}
