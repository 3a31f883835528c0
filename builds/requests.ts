import type { BuildRecord, BuildRequest } from "../schemas/build.ts";
import { PUBLISH } from "../schemas/publish.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import { UsageError } from "../support/errors.ts";
import { checkGitUrl, checkRef } from "../support/sources.ts";

export const DEFAULT_FORMATS = ["web", "site"];

/** The steps of enki that have another name here, or that are several: the first and the last of those. */
const ENKI_STEPS = new Map([
  ["prebake", { first: "fetch-metadata", last: "assemble-meta" }],
  ["bake-web", { first: "bake", last: "bake" }],
  ["postbake", { first: "bake-meta", last: "link" }],
  ["prepare-ancillaries", { first: "ancillary", last: "ancillary" }],
]);

/** A step's name, also from enki's `git-NAME` and `step-NAME`. */
export function stepName(given: string, known: readonly { name: string }[], end: "first" | "last" = "first"): string {
  const names = [...new Set(known.map(({ name }) => name))];
  const bare = given.replace(/^(git|step)-/, "");
  const name = [given, bare, ENKI_STEPS.get(bare)?.[end]].find((candidate) => candidate && names.includes(candidate));
  if (name) return name;
  throw new UsageError(`There is no step "${given}". The steps are: ${names.join(", ")}.`);
}

export function formatsOf(steps: readonly StepDeclaration[]): string[] {
  return [...new Set(steps.flatMap(({ delivers }) => delivers?.format ?? []))];
}

/** Refuses what cannot be built, before any work is done, and gives the names their usual spelling. */
export function checkChoices<Choices extends Omit<BuildRequest, "source">>(
  choices: Choices,
  steps: readonly StepDeclaration[],
): Choices {
  const known = formatsOf(steps);
  const unknown = choices.formats.find((format) => !known.includes(format));
  if (unknown !== undefined || choices.formats.length === 0) {
    throw new UsageError(`There is no format "${unknown ?? ""}". The formats are: ${known.join(", ")}.`);
  }
  const startAt = choices.startAt && stepName(choices.startAt, steps);
  const stopAt = choices.stopAt && stepName(choices.stopAt, steps, "last");
  const position = (name: string): number => steps.findIndex((step) => step.name === name);
  if (startAt && stopAt && position(startAt) > position(stopAt)) {
    throw new UsageError(`The build cannot start at ${startAt} and stop at ${stopAt}, which comes before it.`);
  }
  return { ...choices, formats: [...new Set(choices.formats)], startAt, stopAt };
}

export function checkRequest(request: BuildRequest, steps: readonly StepDeclaration[]): BuildRequest {
  const { source } = request;
  if (request.publish && request.stopAt && stepName(request.stopAt, steps) !== PUBLISH)
    throw new UsageError(`A build that stops at ${request.stopAt} cannot publish. Leave one of the two out.`);
  if (source.kind === "git") checkGitUrl(source.url, source.trusted ?? false);
  if (source.ref !== undefined) checkRef(source.ref);
  return checkChoices(request, steps);
}

/** Whether a step that is asked for reads the print variant of a book. */
export function needsPrint({ formats, stopAt }: BuildRequest, steps: readonly StepDeclaration[]): boolean {
  return steps
    .filter(
      ({ name, delivers }) => name === stopAt || (delivers && (delivers.always || formats.includes(delivers.format))),
    )
    .some(
      ({ inputs, delivers }) => delivers && Object.values(inputs).some(({ files }) => files?.join().includes("-print")),
    );
}

/** The same request at the same commit, and the steps whose results still stand: all before a failure or `from`. */
export function retryOf(record: BuildRecord, from: string | undefined): { request: BuildRequest; reuse: string[] } {
  if (record.status === "running")
    throw new UsageError(`Build ${record.id} is still running. Cancel it first, or wait.`);
  if (record.status === "completed" && !from) {
    throw new UsageError(`Build ${record.id} has no failed step. To run it again, name the step to start from.`);
  }
  const startAt = from && stepName(from.split(":")[0] ?? from, record.steps);
  const stale = new Set<string>();
  for (const { key, name, status, needs } of record.steps) {
    if (status !== "completed" || name === startAt || needs.some((need) => stale.has(need))) stale.add(key);
  }
  const { source } = record.request;
  const commit = record.commit?.commit;
  const pinned = source.kind === "git" && commit ? { ...source, commit } : source;
  const reuse = record.steps.map(({ key }) => key).filter((key) => !stale.has(key));
  return { request: { ...record.request, source: pinned, startAt, noCache: undefined }, reuse };
}
