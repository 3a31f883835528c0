import { runFolder } from "./builds.ts";

/** Beside a build's logs, and removed with them. */
export function serviceFile(
  id: string,
  name: "callback-url" | "history.json" | "status.json" | "callback.json",
): string {
  return `${runFolder(id)}service/${name}`;
}

/** How the last try at a commit status or a callback went. */
export interface NoticeOutcome {
  time: string;
  delivered: boolean;
  text: string;
}
