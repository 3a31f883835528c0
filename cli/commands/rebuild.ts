import { userInfo } from "node:os";
import { setTimeout } from "node:timers/promises";
import { type Command, InvalidArgumentError } from "commander";
import { type Rebuild, RebuildRequest, tally } from "../../schemas/rebuild.ts";
import type { Rebuilds } from "../../service/local-rebuild.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { EXIT } from "../../support/exit-status.ts";
import { printJson } from "../build/report.ts";
import { remoteOf, type ServerFlags, Unavailable, withServerFlag } from "../remote.ts";
import { printable, table } from "../terminal.ts";

interface Flags extends SettingFlags, ServerFlags, RebuildRequest {
  wait?: boolean;
  json?: boolean;
}

const LOOK_EVERY_MS = 1000;

function atOnce(text: string): number {
  const { maximum = 0 } = RebuildRequest.properties.atOnce;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= maximum) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${maximum}.`);
}

export function define(command: Command): void {
  const add = (name: keyof Omit<Rebuilds, "close">, description: string): Command =>
    withServerFlag(withStoreFlags(command.command(name, { isDefault: name === "start" }).description(description)))
      .option("--no-wait", "print the progress so far, and do not follow it")
      .option("--json", "print the rebuild as JSON")
      .action((flags: Flags) => rebuild(name, flags));
  const limit = ["--at-once <number>", "how many builds run at one time (default: 4)", atOnce] as const;
  add("start", "Build and publish every live book again (the default)")
    .allowExcessArguments(false)
    .option("--place <place>", "only this place of the config")
    .option(...limit);
  add("status", "Follow the last rebuild");
  add("stop", "Stop it, and keep its progress");
  add("resume", "Go on with it, and try again what failed").option(...limit);
}

async function connect(flags: Flags): Promise<Rebuilds> {
  const remote = remoteOf(flags, "rebuild");
  if (!remote) {
    const { rebuildsHere } = await import("../../service/local-rebuild.ts");
    return rebuildsHere(await loadSettings(flags), userInfo().username);
  }
  return {
    start: (request) => remote.post("", request),
    status: () => remote.get(""),
    stop: () => remote.post("/stop"),
    resume: ({ atOnce }) => remote.post("/resume", { atOnce }),
    close: async () => undefined,
  };
}

function summary(state: Rebuild): string {
  const counts = Object.entries(tally(state)).flatMap(([status, number]) => (number ? `${number} ${status}` : []));
  return `Rebuild ${state.id} is ${state.status}. Of its builds: ${counts.join(", ")}.`;
}

async function follow(rebuilds: Rebuilds, first: Rebuild): Promise<Rebuild> {
  let [state, said] = [first, ""];
  while (state.status === "running") {
    if (said !== summary(state)) console.error(summary(state));
    said = summary(state);
    await setTimeout(LOOK_EVERY_MS);
    // A rebuild takes hours, and outlives a restart of the server.
    state = await rebuilds.status().catch((error) => (error instanceof Unavailable ? state : Promise.reject(error)));
  }
  return state;
}

async function rebuild(action: keyof Omit<Rebuilds, "close">, flags: Flags): Promise<void> {
  const rebuilds = await connect(flags);
  try {
    const first = await rebuilds[action]({ place: flags.place, atOnce: flags.atOnce });
    if (flags.wait && first.status === "running" && action !== "stop")
      console.error("The workers go on if you leave with Ctrl-C. `nisaba rebuild stop` stops them.");
    const state = flags.wait ? await follow(rebuilds, first) : first;
    if (state.status === "failed" && action !== "stop") process.exitCode = EXIT.bookHasErrors;
    if (flags.json) return printJson(state);
    const rows = state.items
      .filter(({ note }) => note)
      .map(({ status, books, build = "-", note = "" }) => [status, books.join(","), build, note]);
    if (rows.length > 0) console.log(printable(table([["STATUS", "BOOKS", "BUILD", "WHY"], ...rows])));
    console.log(summary(state));
    if (state.status === "stopped" || state.status === "failed") console.log("To go on: nisaba rebuild resume");
  } finally {
    await rebuilds.close();
  }
}
