import { runFolder } from "./builds.ts";
import type { Store } from "./index.ts";
import { getJson } from "./objects.ts";

/** Beside a build's logs, and removed with them. */
export function serviceFile(
  id: string,
  name:
    | "callback-url"
    | "history.json"
    | "status.json"
    | "callback.json"
    | "notes.json"
    | "comment.json"
    | "comparison.json"
    | "report.json",
): string {
  return serviceFolder(id) + name;
}

export function serviceFolder(id: string): string {
  return `${runFolder(id)}service/`;
}

/** For the outcome of one of the notices that people get of a build. */
export function noticeFile(id: string, name: string): string {
  return `${serviceFolder(id)}notice_${name}.json`;
}

export function isNoticeFile(key: string): boolean {
  return /\/notice_\w+\.json$/.test(key);
}

/** How the last try at a commit status, a callback, a comment or a notice went. */
export interface NoticeOutcome {
  time: string;
  delivered: boolean;
  text: string;
}

/** What was done to a build from outside, which its own record does not say. */
export interface Notes {
  retriedAs?: string;
  cancelledBy?: string;
}

export async function notesOf({ objects }: Store, id: string): Promise<Notes> {
  return (await getJson<Notes>(objects, serviceFile(id, "notes.json"))) ?? {};
}

/** They only inform, so a failure to write one does not fail what it tells of. */
export async function leaveNote(store: Store, id: string, note: Notes): Promise<void> {
  await notesOf(store, id)
    .then((notes) => store.objects.put(serviceFile(id, "notes.json"), JSON.stringify({ ...notes, ...note })))
    .catch(() => undefined);
}
