import type { StepDeclaration } from "./step.ts";

export const PUBLISH = "publish";
/** Its other inputs are named by the formats' folders. */
export const METADATA_INPUT = "book-metadata";

/**
 * The last step of a build that publishes. It has no image: it runs in the worker, which holds the bucket's credentials.
 * A format that failed does not hold the others back, but a step of the user's own does, as it may be a check.
 */
export function publishStep(steps: readonly StepDeclaration[]): StepDeclaration {
  const inputs = steps.flatMap(({ name, delivers }) =>
    delivers && !delivers.ancillaries && !delivers.private
      ? [[delivers.folder, { from: name, optional: !delivers.always }] as const]
      : [],
  );
  return {
    name: PUBLISH,
    description: "Makes a release of a book's outputs, and offers it to a bucket or a folder.",
    scope: "book",
    inputs: {
      ...Object.fromEntries(inputs),
      [METADATA_INPUT]: { from: "bake-meta", files: ["{book}.baked-metadata.json"], optional: true },
    },
    outputs: [],
    memoryMb: 0,
    timeoutSeconds: 3600,
    cache: false,
    delivers: { format: PUBLISH, folder: PUBLISH, always: true },
  };
}
