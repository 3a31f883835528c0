import type { BookReleases, Outcome, Release } from "../schemas/release.ts";
import { forEach } from "../support/concurrency.ts";
import { requireVersion, VERSIONS } from "../support/versions.ts";
import { sha256 } from "./disk.ts";
import { isOwnKey } from "./keys.ts";
import { getJson, type ObjectStore } from "./objects.ts";

const FOLDER = "places/";

function keyOf(place: string, book: string): string {
  return `${FOLDER}${sha256(place)}/${sha256(book)}.json`;
}

/** The last release that was live before this one, passing over those that were themselves rolled back. */
export function previousRelease({ history, live, releases }: BookReleases): Release | undefined {
  let stack: string[] = [];
  for (const { action, release } of history) {
    if (action === "rolled back" && stack.includes(release)) stack = stack.slice(0, stack.lastIndexOf(release) + 1);
    else if (!["proposed", "rejected", "withdrawn"].includes(action)) stack.push(release);
  }
  const id = stack.findLast((one) => one !== live);
  return releases.find((release) => release.id === id);
}

/** What is live in each publishing place, and how it came to be. */
export class Releases {
  constructor(private readonly objects: ObjectStore) {}

  async of(place: string, book: string): Promise<BookReleases> {
    const empty = { formatVersion: VERSIONS.releases, place, book, releases: [], history: [], addresses: {} };
    return (await this.#read(keyOf(place, book))) ?? empty;
  }

  async has({ place, book }: BookReleases): Promise<boolean> {
    return (await this.objects.sizes([keyOf(place, book)])).size > 0;
  }

  /** Of one place, or of all. */
  async list(place?: string): Promise<BookReleases[]> {
    const keys: string[] = [];
    for await (const { key } of this.objects.list(place ? `${FOLDER}${sha256(place)}/` : FOLDER))
      if (isOwnKey(key) && key.endsWith(".json")) keys.push(key);
    const found: BookReleases[] = [];
    await forEach(keys, 16, async (key) => found.push(...[(await this.#read(key)) ?? []].flat()));
    return found.sort((a, b) => a.book.localeCompare(b.book) || a.place.localeCompare(b.place));
  }

  save(state: BookReleases): Promise<void> {
    return this.objects.put(keyOf(state.place, state.book), JSON.stringify(state), "application/json");
  }

  forget(place: string, book: string): Promise<void> {
    return this.objects.delete([keyOf(place, book)]);
  }

  outcome(change: string): Promise<Outcome | undefined> {
    return getJson(this.objects, `outcomes/${sha256(change)}.json`);
  }

  saveOutcome(change: string, outcome: Outcome): Promise<void> {
    return this.objects.put(`outcomes/${sha256(change)}.json`, JSON.stringify(outcome));
  }

  /** A damaged one is an error, since `gc` would otherwise remove what is live. */
  async #read(key: string): Promise<BookReleases | undefined> {
    const data = await this.objects.get(key);
    if (!data) return undefined;
    let state: BookReleases;
    try {
      state = JSON.parse(data.toString());
    } catch (cause) {
      throw new Error(`The record ${key} in ${this.objects.location} is damaged.`, { cause });
    }
    requireVersion(`The record ${key}`, state.formatVersion, VERSIONS.releases);
    return state;
  }
}
