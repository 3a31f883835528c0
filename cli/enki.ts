import { existsSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { formatsOf, stepName } from "../builds/requests.ts";
import type { BuildRequest } from "../schemas/build.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import { UsageError } from "../support/errors.ts";

/** enki's flags, as `nisaba build` takes them. docs/switching.md says where they differ. */
export interface EnkiFlags {
  command?: string;
  repo?: string;
  bookSlug?: string[];
  dataDir?: string;
  sideloadBook?: string;
  clearData?: boolean;
  shorten?: number[];
  stopBefore?: string;
}

export function withEnkiFlags(command: Command, list: (value: string, earlier?: string[]) => string[]): Command {
  return command
    .optionsGroup("enki's spelling:")
    .option("--command <name>", "all-FORMAT as --format, a step to run that one, or rex-preview")
    .option("--repo <name>", "as the source; a bare name is under openstax/")
    .option("--book-slug <slug>", "as --book", list)
    .option("--data-dir <folder>", "as --out with --keep-steps")
    .option("--sideload-book <folder>", "as the source, taken as it is")
    .option("--clear-data", "as --no-cache; nothing is deleted")
    .addOption(new Option("--keep-data", "take earlier results from the cache, as always").conflicts("clearData"))
    .addOption(new Option("--stop-before <step>", "as enki's --stop-at: end before this step").conflicts("stopAt"))
    .addOption(
      new Option("--shorten [chapters]", "build only these chapters, such as 1,3-5").preset("1,2").argParser(chapters),
    )
    .optionsGroup("Options:");
}

function chapters(text: string): number[] {
  return text.split(",").flatMap((range) => {
    const [, first = "", last = first] = /^\s*([1-9]\d{0,2})(?:-([1-9]\d{0,2}))?\s*$/.exec(range) ?? [];
    const length = first ? Number(last) - Number(first) + 1 : 0;
    if (length < 1) throw new InvalidArgumentError("Give the numbers of chapters, such as 1,3-5.");
    return Array.from({ length }, (_, at) => Number(first) + at);
  });
}

export function enkiSource({ repo }: EnkiFlags): string | undefined {
  return repo && /^[\w.-]+$/.test(repo) && !existsSync(repo) ? `openstax/${repo}` : repo;
}

/** What enki's flags ask for. Nisaba's own flags come before it. */
export function enkiChoices(
  flags: EnkiFlags,
  steps: readonly StepDeclaration[],
): Partial<Omit<BuildRequest, "source">> {
  const { command, bookSlug: books, clearData: noCache, shorten: chapters, stopBefore } = flags;
  const choices = { books, noCache, chapters, stopAt: stopBefore && stepBefore(stepName(stopBefore, steps), steps) };
  if (command === undefined) return choices;
  const [, format] = /^all-(?:git-)?(.+)$/.exec(command) ?? [];
  if (format) return { ...choices, formats: [format] };
  if (/^(?:step|git)-/.test(command)) {
    const stopAt = stepName(command, steps, "last");
    const own = steps.find(({ name }) => name === stopAt)?.delivers?.format;
    return { ...choices, formats: own ? [own] : undefined, startAt: stepName(command, steps), stopAt };
  }
  const all = formatsOf(steps).map((one) => `all-${one}`);
  throw new UsageError(`There is no --command "${command}". Give ${all.join(", ")}, step-NAME or rex-preview.`);
}

/** A step that delivers a format is passed by, since stopping at it would ask for that format. */
function stepBefore(name: string, steps: readonly StepDeclaration[]): string {
  const earlier = steps.slice(
    0,
    steps.findIndex((step) => step.name === name),
  );
  // So is one beside the way that the text takes, such as pictures: the farthest from the source is wanted.
  const depths = new Map<string, number>();
  for (const step of earlier)
    depths.set(step.name, 1 + Math.max(0, ...Object.values(step.inputs).map(({ from }) => depths.get(from) ?? 0)));
  const before = earlier
    .filter(({ delivers, onlyIf }) => !delivers && !onlyIf)
    .sort((a, b) => (depths.get(a.name) ?? 0) - (depths.get(b.name) ?? 0))
    .at(-1);
  if (!before) throw new UsageError(`No step comes before ${name}.`);
  return before.name;
}
