import type { BuildFilter, BuildPage } from "../schemas/api.ts";
import type { BuildRecord } from "../schemas/build.ts";
import type { Builds } from "../store/builds.ts";
import { forEach } from "../support/concurrency.ts";
import { sameRepository } from "../support/sources.ts";
import { refOf, shortRef } from "./repositories.ts";

const READ_AT_ONCE = 32;
const RECENT = 2000;
const REFS_SHOWN = 200;
const MAX_REMEMBERED = 200_000;

type Facts = Record<"id" | "status" | "repository" | "ref" | "commit" | "trigger", string> & {
  books: string[];
  defaultBranch?: string;
};

function factsOf(record: BuildRecord): Facts {
  const { id, status, trigger, commit, books, request } = record;
  const { source } = request;
  return {
    id,
    status,
    trigger,
    repository: source.kind === "git" ? source.url : source.name,
    ref: refOf(record),
    defaultBranch: record.defaultBranch ?? commit?.branch,
    commit: commit?.commit ?? source.commit ?? commit?.version ?? "",
    books: request.books?.length ? request.books : (books ?? []),
  };
}

function matches(
  facts: Facts,
  { status, repository, source, ref, commit, book, trigger, q = "" }: BuildFilter,
): boolean {
  const text = [facts.id, facts.repository, facts.ref, facts.commit, ...facts.books].join(" ").toLowerCase();
  return (
    (!status || facts.status === status) &&
    (!trigger || facts.trigger === trigger) &&
    (!repository || facts.repository.toLowerCase().includes(repository.toLowerCase())) &&
    (!source || sameRepository(facts.repository, source)) &&
    (!ref || facts.ref === shortRef(ref)) &&
    (!commit || facts.commit.startsWith(commit.toLowerCase())) &&
    (!book || facts.books.includes(book)) &&
    q
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.includes(word))
  );
}

/** Finds builds, newest first. One that has ended never changes, so it is read only once to be filtered. */
export class BuildList {
  readonly #ended = new Map<string, Facts>();

  constructor(private readonly builds: Builds) {}

  async page(filter: BuildFilter): Promise<BuildPage> {
    const { before, limit = 50 } = filter;
    const ids = (await this.builds.ids()).filter((id) => !before || id < before);
    const found: string[] = [];
    for (let at = 0; at < ids.length && found.length <= limit; at += READ_AT_ONCE) {
      const batch = await Promise.all(ids.slice(at, at + READ_AT_ONCE).map((id) => this.#facts(id)));
      for (const facts of batch) if (facts && matches(facts, filter)) found.push(facts.id);
    }
    const records = await Promise.all(found.slice(0, limit).map((id) => this.builds.find(id)));
    return {
      builds: records.filter((record) => record !== undefined),
      next: found.length > limit ? found[limit - 1] : undefined,
    };
  }

  /** The newest build of each branch and tag that was built lately, newest first. */
  async lastOfEachRef(): Promise<BuildRecord[]> {
    const recent = (await this.#recent()).filter(({ ref }) => ref && !/^@?[0-9a-f]{7,64}$/.test(ref));
    const last = new Map(recent.toReversed().map(({ id, repository, ref }) => [`${repository} ${ref}`, id]));
    const records = await Promise.all(
      [...last.values()]
        .sort()
        .reverse()
        .slice(0, REFS_SHOWN)
        .map((id) => this.builds.find(id)),
    );
    return records.filter((record) => record !== undefined);
  }

  /** As the forge or git last told it. */
  async defaultBranch(url: string): Promise<string | undefined> {
    return (await this.#recent()).find(({ repository, defaultBranch }) => defaultBranch && repository === url)
      ?.defaultBranch;
  }

  async #recent(): Promise<Facts[]> {
    const ids = (await this.builds.ids()).slice(0, RECENT);
    const found = new Map<string, Facts | undefined>();
    await forEach(ids, READ_AT_ONCE, async (id) => found.set(id, await this.#facts(id)));
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  async #facts(id: string): Promise<Facts | undefined> {
    const known = this.#ended.get(id);
    if (known) return known;
    const record = await this.builds.stored(id).catch((error) => {
      // One damaged record must not hide all the others.
      if (!(error instanceof Error && error.cause instanceof SyntaxError)) throw error;
    });
    if (!record) return undefined;
    const facts = factsOf(record);
    if (record.status !== "running" && this.#ended.size < MAX_REMEMBERED) this.#ended.set(id, facts);
    return facts;
  }
}
