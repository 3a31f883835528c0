import { randomBytes } from "node:crypto";
import type { BuildRecord } from "../../schemas/build.ts";
import type { ObjectStore } from "../objects.ts";

/** What builds are found by. */
export type BuildFacts = Record<"id" | "status" | "repository" | "ref" | "commit" | "trigger", string> & {
  books: string[];
  defaultBranch?: string;
  /** The words that a search looks in, in lower case. */
  text: string;
};

function withText(facts: Omit<BuildFacts, "text">): BuildFacts {
  const { id, status, repository, ref, commit, trigger, books, defaultBranch } = facts;
  const text = [id, repository, ref, commit, ...books].join(" ").toLowerCase();
  return { id, status, repository, ref, commit, trigger, books, defaultBranch, text };
}

export function factsOf({ id, status, trigger, commit, books, request, defaultBranch }: BuildRecord): BuildFacts {
  const { source } = request;
  return withText({
    id,
    status,
    trigger,
    repository: source.kind === "git" ? source.url : source.name,
    ref: (source.ref ?? commit?.branch ?? "").replace(/^refs\/(heads|tags)\//, ""),
    defaultBranch: defaultBranch ?? commit?.branch,
    commit: commit?.commit ?? source.commit ?? commit?.version ?? "",
    books: request.books?.length ? request.books : (books ?? []),
  });
}

export const PARTS = "index/parts/";
export const PART_SIZE = 2000;

/** A file with the facts of ended builds. It never changes, and its name says which ids it spans. */
export interface Part {
  key: string;
  newest: string;
  oldest: string;
  size: number;
}

export function partAt(key: string): Part | undefined {
  const [, newest, oldest, size] = /^([\w-]+)\.([\w-]+)\.(\d+)\.[0-9a-f]{8}\.json$/.exec(key.slice(PARTS.length)) ?? [];
  return newest && oldest ? { key, newest, oldest, size: Number(size) } : undefined;
}

const texts = new WeakMap<BuildFacts[], string>();

/** Whether each word is in the text of some build. One search of them all is many times as fast as one of each. */
export function mentionsAll(facts: BuildFacts[], words: readonly string[]): boolean {
  if (words.length === 0) return true;
  const text = texts.get(facts) ?? facts.map((one) => one.text).join(" ");
  texts.set(facts, text);
  return words.every((word) => text.includes(word));
}

/** Reads and writes parts, and remembers what it has read. */
export class Parts {
  readonly #known = new Map<string, BuildFacts[]>();

  constructor(private readonly objects: ObjectStore) {}

  /** Gives nothing if the part has been merged into another since it was listed, and throws if it is damaged. */
  async read({ key }: Part): Promise<BuildFacts[] | undefined> {
    const known = this.#known.get(key);
    if (known) return known;
    const data = await this.objects.get(key);
    const facts: BuildFacts[] | undefined = data && JSON.parse(data.toString()).map(withText);
    if (facts) this.#known.set(key, facts);
    return facts;
  }

  /** The newest builds get the one part that is not full. */
  async write(all: readonly BuildFacts[]): Promise<void> {
    const sorted = all.toSorted((a, b) => (a.id < b.id ? -1 : 1));
    for (let at = 0; at < sorted.length; at += PART_SIZE) {
      const facts = sorted.slice(at, at + PART_SIZE);
      const key = `${PARTS}${facts.at(-1)?.id}.${facts[0]?.id}.${facts.length}.${randomBytes(4).toString("hex")}.json`;
      await this.objects.put(key, JSON.stringify(facts.map(({ text: _, ...stored }) => stored)), "application/json");
      this.#known.set(key, facts);
    }
  }

  forgetAllBut(parts: readonly Part[]): void {
    const listed = new Set(parts.map(({ key }) => key));
    for (const key of this.#known.keys()) if (!listed.has(key)) this.#known.delete(key);
  }
}
