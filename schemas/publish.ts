import type { StepDeclaration } from "./step.ts";

export const PUBLISH = "publish";

/**
 * The last step of a build that publishes. It has no image: it runs in the worker, which holds the bucket's credentials.
 * A format that failed does not hold the others back, but a step of the user's own does, as it may be a check.
 */
export function publishStep(steps: readonly StepDeclaration[]): StepDeclaration {
  const inputs = steps.flatMap(({ name, delivers }) =>
    delivers && !delivers.ancillaries ? [[delivers.folder, { from: name, optional: !delivers.always }] as const] : [],
  );
  return {
    name: PUBLISH,
    description: "Copies a book's outputs to a bucket or a folder, with its table of contents last.",
    scope: "book",
    inputs: Object.fromEntries(inputs),
    outputs: [],
    memoryMb: 0,
    timeoutSeconds: 3600,
    cache: false,
    delivers: { format: PUBLISH, folder: PUBLISH, always: true },
  };
}
