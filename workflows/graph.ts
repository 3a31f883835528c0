import type { BuildRequest } from "../schemas/build.ts";
import type { RepositoryFacts, StepDeclaration } from "../schemas/step.ts";

/** One run of a step: for one book, or for the repository. */
export interface PlannedStep {
  key: string;
  declaration: StepDeclaration;
  book?: RepositoryFacts["books"][number];
  inputs: { name: string; from: PlannedStep; optional: boolean }[];
}

export function stepKey(name: string, book?: string | null): string {
  return book ? `${name}:${book}` : name;
}

/** The named steps and all that read their output, directly or not. `steps` must be in order. */
export function withDependants(steps: readonly StepDeclaration[], names: readonly string[]): Set<string> {
  const found = new Set(names);
  for (const step of steps) if (Object.values(step.inputs).some(({ from }) => found.has(from))) found.add(step.name);
  return found;
}

/** An ancillary goes the way of a book until a format is made of it, and has steps of its own for that. */
function isFor({ scope, delivers }: StepDeclaration, { ancillaryOf }: RepositoryFacts["books"][number]): boolean {
  return scope === "repository" || !delivers || Boolean(delivers.ancillaries) === Boolean(ancillaryOf);
}

/** Every run that a request needs, each after those that it reads. */
export function planSteps(
  steps: readonly StepDeclaration[],
  request: Pick<BuildRequest, "books" | "formats" | "stopAt">,
  facts: RepositoryFacts,
): PlannedStep[] {
  const isAsked = (slug = ""): boolean => !request.books?.length || request.books.includes(slug);
  const chosen = facts.books.filter(({ slug, ancillaryOf }) => isAsked(slug) || isAsked(ancillaryOf));
  const possible = new Map(steps.filter((step) => !step.onlyIf || facts[step.onlyIf]).map((step) => [step.name, step]));
  const goals = steps.filter(
    ({ name, delivers }) =>
      name === request.stopAt || delivers?.always || request.formats.includes(delivers?.format ?? ""),
  );
  const planned = new Map<string, PlannedStep>();

  function plan(declaration: StepDeclaration, forBook: PlannedStep["book"]): PlannedStep {
    const book = declaration.scope === "book" ? forBook : undefined;
    const key = stepKey(declaration.name, book?.slug);
    const known = planned.get(key);
    if (known) return known;
    const inputs = Object.entries(declaration.inputs).flatMap(([name, { from, books = "own", optional = false }]) => {
      const producer = possible.get(from);
      if (!producer || (optional && producer.delivers && !goals.includes(producer))) return [];
      const linked = facts.books.filter((other) => other === book || book?.linksTo.includes(other.slug));
      const proper = chosen.filter(({ ancillaryOf }) => !ancillaryOf);
      const owners = !book || books === "all" ? proper : books === "linked" ? linked : [book];
      const runs = new Set(
        (producer.scope === "book" ? owners : chosen)
          .filter((owner) => isFor(producer, owner))
          .map((owner) => plan(producer, owner)),
      );
      // A step that the repository calls for, such as fetch-exercises, is optional only in that it may not run at all.
      return [...runs].map((run) => ({ name, from: run, optional: optional && !producer.onlyIf }));
    });
    const step = { key, declaration, book, inputs };
    planned.set(key, step);
    return step;
  }

  for (const goal of goals.filter(({ name }) => possible.has(name))) {
    for (const book of chosen) if (isFor(goal, book)) plan(goal, book);
  }
  const last = request.stopAt ? steps.findIndex(({ name }) => name === request.stopAt) : steps.length - 1;
  return steps.slice(0, last + 1).flatMap((step) => [...planned.values()].filter((run) => run.declaration === step));
}
