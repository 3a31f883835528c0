import type { Audience, BuildRecord } from "../schemas/build.ts";
import { sha256 } from "./disk.ts";
import { getJson, type ObjectStore } from "./objects.ts";

/** A pull or merge request, as its forge last told of it. */
export interface Pull {
  repository: string;
  ref: string;
  number: number;
  /** The branch that it asks to change. */
  target: string;
  audience: Audience;
  /** The forge's time of the last delivery that counted. */
  updatedAt: string;
  /** Its newest build. */
  build?: string;
  closed?: boolean;
}

export interface PullComment {
  /** It is in the comment's text, by which one is found again whose id was never heard. */
  mark: string;
  id?: number;
  /** Of the text that was last sent. */
  digest?: string;
}

export function pullId(repository: string, ref: string): string {
  return sha256(`${repository} ${ref}`);
}

/** The request that a build is of, if any. */
export function pullIdOf({
  audience,
  request: { source },
}: Pick<BuildRecord, "audience" | "request">): string | undefined {
  return audience?.pull && source.kind === "git" ? pullId(source.url, source.ref ?? "") : undefined;
}

export function readPull(objects: ObjectStore, id: string): Promise<Pull | undefined> {
  return getJson(objects, `pulls/${id}.json`);
}

export function savePull(objects: ObjectStore, pull: Pull): Promise<void> {
  return objects.put(`pulls/${pullId(pull.repository, pull.ref)}.json`, JSON.stringify(pull));
}

/** Apart from the request, which the server writes: this is the worker's. */
export function commentKey(id: string): string {
  return `pulls/${id}.comment.json`;
}

export async function isOfClosedPull(objects: ObjectStore, record: BuildRecord): Promise<boolean> {
  const id = pullIdOf(record);
  return id !== undefined && (await readPull(objects, id))?.closed === true;
}
