import type { Catalogue } from "../activities/images/catalogue.ts";
import { UPLOAD } from "../schemas/ancillary-upload.ts";
import type { Config, StepConfig } from "../schemas/config.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import { UsageError } from "../support/errors.ts";

/** The order in which people think of the last steps. The order of the others, and of the formats that the site reads, follows from the inputs. */
const LAST_STEPS = ["jsonify", "site"];

/** Nisaba's steps with the config's changes and additions, each after the steps that it reads. */
export function declaredSteps(catalogue: Catalogue, config: Config): StepDeclaration[] {
  const steps = new Map(catalogue.declarations.map((step) => [step.name, step]));
  for (const [name, change] of Object.entries(config.steps ?? {})) {
    const own = steps.get(name);
    const step = own ? changed(own, change) : added(name, change);
    const unknown = step.outputs.flatMap(({ rules = [] }) => rules).find((rule) => !catalogue.rules.includes(rule));
    if (unknown)
      throw new UsageError(`steps.${name}: There is no rule "${unknown}". The rules: ${catalogue.rules.join(", ")}.`);
    steps.set(name, step);
  }
  const ordered = new Set<StepDeclaration>();
  const visit = (name: string, path: string[]): void => {
    const step = steps.get(name);
    if (path.includes(name))
      throw new UsageError(`The steps read each other in a circle: ${[...path, name].join(" → ")}.`);
    if (!step) throw new UsageError(`steps.${path.at(-1)} reads from "${name}", which is not a step.`);
    if (ordered.has(step)) return;
    for (const { from } of Object.values(step.inputs)) visit(from, [...path, name]);
    ordered.add(step);
  };
  for (const name of ["fetch", "assemble-meta", ...LAST_STEPS, ...steps.keys()]) if (steps.has(name)) visit(name, []);
  return [...ordered];
}

function changed(step: StepDeclaration, change: StepConfig): StepDeclaration {
  // Where a pod runs is the worker's setting, and no part of the step.
  const { nodeSelector, tolerations, ...own } = change;
  if (Object.keys(own).length === 0 && (nodeSelector || tolerations)) return step;
  const { image, command, params, secrets, inputs, outputs = [], scope, ...limits } = own;
  if (scope && scope !== step.scope)
    throw new UsageError(`steps.${step.name}: The scope of this step cannot be changed.`);
  return {
    ...step,
    ...limits,
    // Inputs and outputs can only be added, so whatever image does the step, it is held to the same rules.
    inputs: { ...inputs, ...step.inputs },
    outputs: [...step.outputs, ...outputs],
    custom: { image, command, params, secrets },
  };
}

function added(name: string, change: StepConfig): StepDeclaration {
  if (!change.image || !change.inputs || !change.outputs) {
    throw new UsageError(`steps.${name} is not one of Nisaba's steps, so it needs an image, inputs and outputs.`);
  }
  if (["web", "steps", "publish", "ancillaries", UPLOAD].includes(name))
    throw new UsageError(`steps.${name}: This name is taken. Choose another.`);
  const step: StepDeclaration = {
    name,
    description: `Runs the image ${change.image}.`,
    scope: change.scope ?? "book",
    inputs: {},
    outputs: [],
    memoryMb: 1024,
    timeoutSeconds: 900,
    delivers: { format: name, folder: name, always: true },
  };
  return changed(step, change);
}
