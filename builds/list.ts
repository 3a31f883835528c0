import type { BuildFilter, BuildPage } from "../schemas/api.ts";
import type { BuildRecord } from "../schemas/build.ts";
import { type BuildFacts, factsOf } from "../store/build-index/parts.ts";
import type { Builds } from "../store/builds.ts";
import { sameRepository } from "../support/sources.ts";
import { shortRef } from "./repositories.ts";

const RECENT = 2000;
const REFS_SHOWN = 200;

/** It may be asked about every build there is, so whatever can be is worked out once. */
function testFor(filter: BuildFilter): (facts: BuildFacts) => boolean {
  const { status, repository, source, book, trigger } = filter;
  const [ref, commit] = [filter.ref && shortRef(filter.ref), filter.commit?.toLowerCase()];
  const words = filter.q?.toLowerCase().split(/\s+/) ?? [];
  const verdicts = new Map<string, boolean>();
  const isOfRepository = (url: string): boolean => {
    let verdict = verdicts.get(url);
    if (verdict !== undefined) return verdict;
    verdict = url.toLowerCase().includes(repository?.toLowerCase() ?? "") && (!source || sameRepository(url, source));
    verdicts.set(url, verdict);
    return verdict;
  };
  return (facts) =>
    (!status || facts.status === status) &&
    (!trigger || facts.trigger === trigger) &&
    (!ref || facts.ref === ref) &&
    (!commit || facts.commit.startsWith(commit)) &&
    (!book || facts.books.includes(book)) &&
    (!(repository || source) || isOfRepository(facts.repository)) &&
    words.every((word) => facts.text.includes(word));
}

/** What is in the text of each build that the filter passes. */
function wordsOf({ q, commit, book, ref, repository }: BuildFilter): string[] {
  return [q, commit, book, ref && shortRef(ref), repository].flatMap((text) => text?.toLowerCase().split(/\s+/) ?? []);
}

/** Finds builds, newest first. */
export class BuildList {
  constructor(private readonly builds: Builds) {}

  async page(filter: BuildFilter): Promise<BuildPage> {
    const { before, limit = 50 } = filter;
    const test = testFor(filter);
    const found: BuildRecord[] = [];
    const ids: string[] = [];
    // The record has the last word: it may have been removed or ended since it was indexed.
    const take = async (): Promise<unknown> =>
      found.push(...(await this.#records(ids.splice(0))).filter((record) => test(factsOf(record))));
    for await (const { id } of this.builds.index.search(test, before, wordsOf(filter))) {
      if (found.length + ids.push(id) > limit) await take();
      if (found.length > limit) break;
    }
    await take();
    return { builds: found.slice(0, limit), next: found.length > limit ? found[limit - 1]?.id : undefined };
  }

  /** The newest build of each branch and tag that was built lately, newest first. */
  async lastOfEachRef(): Promise<BuildRecord[]> {
    const recent = (await this.builds.index.newest(RECENT)).filter(({ ref }) => ref && !/^@?[0-9a-f]{7,64}$/.test(ref));
    const last = new Map(recent.toReversed().map(({ id, repository, ref }) => [`${repository} ${ref}`, id]));
    return this.#records([...last.values()].sort().reverse().slice(0, REFS_SHOWN));
  }

  /** As the forge or git last told it. */
  async defaultBranch(url: string): Promise<string | undefined> {
    const knowing = this.builds.index.search((facts) => Boolean(facts.defaultBranch) && facts.repository === url);
    for await (const { defaultBranch } of knowing) return defaultBranch;
    return undefined;
  }

  async #records(ids: string[]): Promise<BuildRecord[]> {
    const read = (id: string): Promise<BuildRecord | undefined> =>
      this.builds.find(id).catch((error) => {
        if (error instanceof Error && error.cause instanceof SyntaxError) return undefined;
        throw error;
      });
    return (await Promise.all(ids.map(read))).filter((record) => record !== undefined);
  }
}
