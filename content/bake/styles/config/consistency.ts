import type { GeneratedPage, StyleConfig } from "../../../../schemas/style/index.ts";
import { Labels } from "../../recipes/index.ts";
import { noteRules } from "../directions/notes.ts";
import { RETIRED_DIRECTIONS, SPECIAL_DIRECTIONS } from "../special/index.ts";

export interface Fault {
  /** The keys that lead to the value. */
  path: string[];
  fault: string;
}

const VALUES = "number title caption label count chapter ordinal section note place chapterNumber chapterTitle".split(
  " ",
);

/** What is wrong with a config that fits the schema. */
export function inconsistenciesOf(config: StyleConfig): Fault[] {
  return [
    ...unknownDirections(config),
    ...unknownHoles(config),
    ...misplacedPages(config),
    ...strandedSolutions(config),
  ];
}

function* unknownDirections({ directions = [] }: StyleConfig): Generator<Fault> {
  const known = Object.keys(SPECIAL_DIRECTIONS).sort();
  for (const [index, name] of directions.entries()) {
    if (!known.includes(name) && !RETIRED_DIRECTIONS.includes(name))
      yield { path: ["directions", String(index)], fault: `must be one of ${known.join(", ")}` };
  }
}

function* textsOf(value: unknown, path: string[]): Generator<[string[], string]> {
  if (typeof value === "string") yield [path, value];
  else if (value && typeof value === "object") {
    for (const [key, inner] of Object.entries(value)) yield* textsOf(inner, [...path, key]);
  }
}

function* unknownHoles({ labels = {}, description: _, ...config }: StyleConfig): Generator<Fault> {
  const tables = ["en", "es", "pl", ...Object.keys(labels)].map((language) => new Labels(language).extend(labels));
  for (const [path, text] of textsOf(config, [])) {
    for (const [hole, name = ""] of text.matchAll(/%\{([^}]*)\}/g)) {
      if (VALUES.includes(name) || tables.some((table) => table.has(name))) continue;
      yield { path, fault: `holds ${hole}, which is neither a label nor one of ${VALUES.join(", ")}` };
    }
  }
}

function* pagesOf(specs: GeneratedPage[] | undefined, path: string[]): Generator<[string[], GeneratedPage]> {
  for (const [index, spec] of (specs ?? []).entries()) {
    yield [[...path, String(index)], spec];
    if (spec.kind !== "solutions") yield* pagesOf(spec.pages, [...path, String(index), "pages"]);
  }
}

function* misplacedPages(config: StyleConfig): Generator<Fault> {
  for (const end of ["sectionPages", "chapterPages", "bookPages"] as const) {
    for (const [path, { kind = "collection", collect, select, name, pages, inPlace }] of pagesOf(config[end], [end])) {
      if (kind === "collection" && !collect && !(name && (select || pages))) {
        yield { path, fault: "needs collect, or a kind, or a name together with select or pages" };
      }
      if ((kind === "index" || kind === "citations") && end !== "bookPages") {
        yield { path: [...path, "kind"], fault: `can be ${kind} only under bookPages` };
      }
      if (inPlace && end !== "sectionPages")
        yield { path: [...path, "inPlace"], fault: "can be set only under sectionPages" };
      if (kind === "solutions" && end === "sectionPages") {
        yield { path: [...path, "kind"], fault: "can be solutions only under chapterPages or bookPages" };
      }
    }
  }
}

function* strandedSolutions(config: StyleConfig): Generator<Fault> {
  const senders = [
    ...Object.entries(config.exercises ?? {}).map(([key, rule]) => ({ path: ["exercises", key], to: rule.solutions })),
    ...noteRules(config).map(([key, rule]) => ({
      path: ["notes", key],
      to: rule.exercises?.solutions ?? rule.solutions,
    })),
  ];
  for (const { path, to } of senders) {
    if (to !== "chapter" && to !== "book") continue;
    if ([...pagesOf(config[`${to}Pages`], [])].some(([, { kind }]) => kind === "solutions")) continue;
    yield { path, fault: `sends solutions to the end of the ${to}, but ${to}Pages has no page of the kind solutions` };
  }
}
