import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { codeOf } from "./errors.ts";

/** Linux gives the moment a process began, which tells it from a later one with the same number. */
function startOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return fields[0] === "Z" ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

/** Names a process on whatever it leaves behind, so that others can tidy up once it is gone. */
export function processName(pid: number = process.pid): string {
  return `${hostname()}~${pid}~${startOf(pid) ?? 0}`;
}

export function isProcessName(name: string): boolean {
  return /^[^~]+~\d+~\d+$/.test(name);
}

/** Whether the process is known to have ended. Of one on another host nothing is known. */
export function hasEnded(name: string): boolean {
  const [host, pid, start] = name.split("~");
  if (host !== hostname() || !isProcessName(name)) return false;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (codeOf(error) === "ESRCH") return true;
  }
  return (startOf(Number(pid)) ?? start) !== start;
}
