import { resolve } from "node:path";
import type { Command } from "commander";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { checkChoices, DEFAULT_FORMATS, formatsOf } from "../../builds/requests.ts";
import { loadSettings, type SettingFlags, withRunnerFlag, withStoreFlags } from "../../service/settings.ts";
import { declaredSteps } from "../../service/steps.ts";
import { openStore } from "../../store/index.ts";
import { UsageError } from "../../support/errors.ts";
import { needsHost } from "../../support/sources.ts";
import { refuseLocalFlags, startRemotely, watchRemotely } from "../build/remote.ts";
import { runBuild, type Session } from "../build/session.ts";
import { parseSource, prepareSource } from "../build/source.ts";
import { type EnkiFlags, enkiChoices, enkiSource, withEnkiFlags } from "../enki.ts";
import { Remote, type ServerFlags, withServerFlag } from "../remote.ts";

interface Flags extends SettingFlags, ServerFlags, EnkiFlags {
  ref?: string;
  book?: string[];
  format?: string[];
  out?: string;
  startAt?: string;
  stopAt?: string;
  keepSteps?: boolean;
  cache: boolean;
  offline?: boolean;
  keepGoing?: boolean;
  draftAncillaries?: boolean;
  ownWorker?: boolean;
  json?: boolean;
}

function list(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(",").map((item) => item.trim())];
}

export function define(command: Command): void {
  const formats = formatsOf(declaredSteps(new Catalogue(), {}));
  command
    .argument("[source]", "a folder, an edition's YAML file, a git URL, or owner/name on GitHub")
    .option("--ref <ref>", "a branch, a tag or a commit")
    .option("--book <slug>", "build only this book; may be repeated", list)
    .option("--format <list>", `of ${formats.join(", ")} (default: ${DEFAULT_FORMATS})`, list)
    .option("--out <folder>", "where the outputs go (default: out)")
    .option("--start-at <step>", "run this step and those after it even if they are cached")
    .option("--stop-at <step>", "end after this step, and keep the steps' outputs")
    .option("--keep-steps", "also write each step's output to steps/STEP/")
    .option("--no-cache", "run every step")
    .option("--offline", "put a placeholder for each exercise from the exercise service")
    .option("--keep-going", "build in spite of dead links and missing pictures, and mark them in the book")
    .option("--no-keep-going", "stop at those, even if the config says keepGoing")
    .option("--draft-ancillaries", "upload the ancillaries to the ancillary service, as drafts")
    .option("--own-worker", "run the steps in this command, even if a service runs on this machine")
    .option("--json", "print the result as one JSON object");
  withEnkiFlags(withServerFlag(withStoreFlags(withRunnerFlag(command))), list).action(build);
}

async function build(argument: string | undefined, flags: Flags): Promise<void> {
  if (flags.command === "rex-preview") {
    return (await import("./rex-preview.ts")).serveArchive(flags.out ?? flags.dataDir ?? "out");
  }
  const given = flags.sideloadBook ?? argument ?? enkiSource(flags);
  if (!given) throw new UsageError("Say what to build: a folder, a git URL, or owner/name.");
  const catalogue = new Catalogue();
  const enki = enkiChoices(flags, declaredSteps(catalogue, {}));
  const asked = {
    books: flags.book ?? enki.books,
    formats: flags.format ?? enki.formats,
    startAt: flags.startAt ?? enki.startAt,
    stopAt: flags.stopAt ?? enki.stopAt,
    noCache: !flags.cache || enki.noCache,
    chapters: enki.chapters,
    offline: flags.offline,
    keepGoing: flags.keepGoing,
    draftAncillaries: flags.draftAncillaries,
  };
  // Only the flag counts here: a variable must not send an author's folder away.
  if (flags.server) {
    refuseLocalFlags({
      out: flags.out,
      "data-dir": flags.dataDir,
      "keep-steps": flags.keepSteps,
      shorten: flags.shorten,
    });
    const remote = new Remote(flags.server);
    return watchRemotely(remote, await startRemotely(remote, given, flags.ref, asked), flags.json);
  }
  const settings = await loadSettings(flags);
  const source = parseSource(given, flags.sideloadBook ? undefined : flags.ref, settings.githubUrl);
  const steps = declaredSteps(catalogue, settings.config);
  const choices = checkChoices({ ...asked, formats: asked.formats ?? DEFAULT_FORMATS }, steps);
  const out = resolve(flags.out ?? flags.dataDir ?? "out");
  const stopsEarly = steps.some(({ name, delivers }) => name === choices.stopAt && !delivers);
  const keepSteps = flags.keepSteps || flags.dataDir !== undefined || stopsEarly;
  const store = await openStore(settings, "writing");
  const prepare: Session["prepare"] = async (onFiles) => {
    const prepared = await prepareSource(
      source,
      store.artifacts,
      [out, settings.home, settings.store],
      onFiles,
      settings,
    );
    return { request: { ...choices, source: prepared } };
  };
  const mayHandOver = !flags.ownWorker && (source.kind !== "git" || needsHost(source.url));
  await runBuild({
    settings,
    catalogue,
    steps,
    store,
    output: { out, keepSteps, json: flags.json },
    mayHandOver,
    prepare,
  });
}
