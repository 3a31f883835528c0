import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import type { Accepted, Artifact, BuildChoices, BuildReport } from "../../schemas/api.ts";
import { openStore } from "../../store/index.ts";
import { UsageError } from "../../support/errors.ts";
import { buildAt, type Remote, Unavailable } from "../remote.ts";
import { printable } from "../terminal.ts";
import { Progress } from "./progress.ts";
import { allDiagnostics, buildJson, exitStatus, printEnding, printJson, printProblems } from "./report.ts";
import { parseSource, prepareSource, type Source } from "./source.ts";

/** Long enough for a server to be restarted. */
const PATIENCE_MS = 120_000;

export function refuseLocalFlags(flags: Record<string, unknown>): void {
  const [name] = Object.entries(flags).find(([, value]) => value) ?? [];
  if (name)
    throw new UsageError(`--${name} cannot be used with --server, which keeps the outputs and has its own settings.`);
}

/** The same files as a build here would take. */
async function zipOf(given: Exclude<Source, { kind: "git" }>): Promise<Buffer> {
  const scratch = mkdtempSync(join(tmpdir(), "nisaba-upload-"));
  try {
    const { artifacts } = await openStore({ store: join(scratch, "store"), home: scratch }, "writing");
    const source = await prepareSource(given, artifacts, given.kind === "folder" ? [join(given.folder, "out")] : []);
    const zip = new (await import("yazl")).ZipFile();
    for (const [path, { hash }] of source.kind === "tree" ? await artifacts.tree(source.tree) : [])
      zip.addFile(await artifacts.local(hash), path);
    zip.end();
    return await buffer(zip.outputStream);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A folder or an edition is uploaded. Anything else is for the server to resolve, which knows its repositories by name. */
export async function startRemotely(
  remote: Remote,
  given: string,
  ref: string | undefined,
  choices: BuildChoices,
): Promise<Accepted> {
  const source = existsSync(given) ? parseSource(given, ref, "") : undefined;
  if (!source || source.kind === "git") return remote.post("", { ...choices, source: source?.url ?? given, ref });
  const pairs = Object.entries(choices).flatMap(([name, value]) =>
    [value ?? []].flat().map((one): [string, string] => [name, String(one)]),
  );
  return remote.post(`/upload?${new URLSearchParams(pairs)}`, await zipOf(source));
}

/** Shows a service's build as one of this machine is shown. Leaving does not cancel it. */
export async function watchRemotely(
  remote: Remote,
  { id, dashboardUrl }: Accepted,
  json: boolean | undefined,
): Promise<void> {
  const stream = json ? process.stderr : process.stdout;
  const progress = new Progress(stream);
  progress.say(`Build ${id} runs on the server, also if you leave: ${dashboardUrl}`);
  let report: BuildReport | undefined;
  for (let answeredAt = Date.now(); !report || report.status === "running"; ) {
    await setTimeout(500);
    try {
      report = await remote.get<BuildReport>(buildAt(id));
      answeredAt = Date.now();
      // Unlike a stored record, a report has the present state of each step.
      progress.build({ ...report, status: "completed" });
    } catch (error) {
      if (!(error instanceof Unavailable) || Date.now() - answeredAt > PATIENCE_MS) throw error;
    }
  }
  progress.close();
  const diagnostics = allDiagnostics(report, report.diagnostics);
  printProblems(report, diagnostics);
  printEnding(report, ".", [], stream);
  const { artifacts } = await remote.get<{ artifacts: Artifact[] }>(`${buildAt(id)}/artifacts`);
  for (const { url } of artifacts) stream.write(printable(`  ${url}\n`));
  if (json) printJson(buildJson(report, diagnostics));
  process.exitCode = exitStatus(report);
}
