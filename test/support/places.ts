import { randomUUID } from "node:crypto";
import { newRelease } from "../../activities/publishing/edition.ts";
import { PlaceChange } from "../../activities/publishing/place.ts";
import { openStore } from "../../store/index.ts";
import { openObjects } from "../../store/objects.ts";
import { tempFolder } from "./folders.ts";

export const PICTURE = `web/resources/${"a".repeat(40)}`;

export function revision(commit: string, day: number, more = {}) {
  return { commit, date: `2024-05-0${day}T00:00:00+00:00`, askedAt: "2024-06-01T00:00:00Z", ...more };
}

/** A place with the book "demo", changed as its workflow would change it, but without Temporal. */
export async function openPlace(location = tempFolder()) {
  const store = await openStore({ store: tempFolder(), home: tempFolder() }, "writing");
  const place = await openObjects(location);
  const { signal } = new AbortController();
  async function change(action: string, more = {}) {
    const one = new PlaceChange(
      store,
      place,
      { id: randomUUID(), place: location, book: "demo", action, by: "ada", ...more },
      signal,
    );
    return (await one.prepare()) ?? one.switch();
  }
  /** Each page has its name as its id, unless `ids` gives another. */
  async function publish(commit: string, day: number, pages: Record<string, string> = {}, options = {}) {
    const { files = {}, ids = {}, repository, archive, ...more } = options;
    const texts = {
      "site/demo/index.html": commit,
      [`web/contents/b@${commit}.json`]: "{}",
      [`web/contents/b@${commit}:${"0".repeat(36)}.json`]: "{}",
      [PICTURE]: "picture",
      [`${PICTURE}.json`]: '{"mime_type":"image/png","width":4,"height":-1}',
      ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`site/demo/pages/${name}.html`, text])),
      ...files,
    };
    const tree = new Map(Object.entries(texts).map(([path, text]) => [path, store.artifacts.cache.add(text)]));
    const contents = Object.keys(pages).map((slug) => ({ id: `${ids[slug] ?? slug}@`, slug }));
    const facts = { book: "demo", repository, archive, revision: revision(commit, day) };
    const release = await newRelease(store.artifacts, tree, { id: "b", title: "Demo", tree: { contents } }, facts);
    return change("publish", { release, ...more });
  }
  const read = async (key: string) => (await place.get(key))?.toString();
  return {
    store,
    place,
    change,
    publish,
    read,
    live: () => read("site/demo/index.html"),
    state: () => store.releases.of(location, "demo"),
  };
}
