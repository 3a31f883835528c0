import { userInfo } from "node:os";
import { resolve } from "node:path";
import type { Command } from "commander";
import {
  type BookReleases,
  type Outcome,
  RELEASE_ACTIONS,
  type ReleaseAction,
  type ReleaseRequest,
} from "../../schemas/release.ts";
import { configuredPlaces } from "../../service/service-settings.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { openStore } from "../../store/index.ts";
import { printJson } from "../build/report.ts";
import { remoteOf, type ServerFlags, withServerFlag } from "../remote.ts";
import { printable, table } from "../terminal.ts";

interface Flags extends SettingFlags, ServerFlags, ReleaseRequest {
  json?: boolean;
}

export function define(command: Command): void {
  const add = (name: string, description: string): Command =>
    withServerFlag(withStoreFlags(command.command(name).description(description)))
      .option("--place <place>", "a place of the config, by its name or its address")
      .option("--json", "print the result as JSON");
  add("list", "Show what is live, and what waits").action((flags: Flags) => show(undefined, flags));
  add("history", "Show who changed a book, when and why").argument("<slug>", "the book").action(show);
  for (const action of Object.keys(RELEASE_ACTIONS) as ReleaseAction[]) {
    const one = add(action, RELEASE_ACTIONS[action])
      .argument("<slug>", "the book")
      .option("--release <id>", "the release, by its id or its commit")
      .option("--reason <text>", "why; it is kept in the history")
      .action((slug: string, flags: Flags) => change(action, slug, flags));
    if (action === "promote") one.requiredOption("--from <place>", "the place that has the release");
  }
}

/** A folder may be named from the current one, as well as in the config's way. */
const asPlace = (given: string | undefined): string | undefined => (given?.startsWith(".") ? resolve(given) : given);

async function stored(book: string | undefined, flags: Flags): Promise<BookReleases[]> {
  const filter = { ...(flags.place && { place: asPlace(flags.place) }), ...(book && { book }) };
  const remote = remoteOf(flags, "releases");
  if (remote) return (await remote.get<{ books: BookReleases[] }>(`?${new URLSearchParams(filter)}`)).books;
  const settings = await loadSettings(flags);
  const { listReleases } = await import("../../builds/releases.ts");
  return listReleases({ store: await openStore(settings, "reading"), places: configuredPlaces(settings) }, filter);
}

async function show(book: string | undefined, flags: Flags): Promise<void> {
  const books = await stored(book, flags);
  if (flags.json) return printJson(books);
  if (books.length === 0) return console.log(printable(`No place has a release${book ? ` of ${book}` : ""}.`));
  const when = (time = ""): string => time.slice(0, 19).replace("T", " ");
  const summary = books.map(({ book, place, live = "-", waiting = "-", history }) => [
    book,
    live,
    waiting,
    when(history.at(-1)?.time),
    place,
  ]);
  if (!book) return console.log(printable(table([["BOOK", "LIVE", "WAITING", "CHANGED (UTC)", "PLACE"], ...summary])));
  for (const { place, history } of books) {
    const rows = history
      .toReversed()
      .map(({ time, action, release, by, reason = "" }) => [when(time), action, release, by, reason]);
    console.log(printable(`${place}\n${table([["TIME (UTC)", "WHAT", "RELEASE", "BY", "WHY"], ...rows])}\n`));
  }
}

async function change(action: ReleaseAction, slug: string, flags: Flags): Promise<void> {
  const request = {
    place: asPlace(flags.place),
    from: asPlace(flags.from),
    release: flags.release,
    reason: flags.reason,
  };
  const remote = remoteOf(flags, "releases");
  const outcome = await (remote
    ? remote.post<Outcome>(`/${encodeURIComponent(slug)}/${action}`, request)
    : (await import("../../service/local-release.ts")).changeReleaseHere(
        await loadSettings(flags),
        action,
        slug,
        request,
        userInfo().username,
      ));
  if (outcome.status === "failed") throw new Error(outcome.message);
  if (flags.json) printJson(outcome);
  else console.log(printable(outcome.message));
}
