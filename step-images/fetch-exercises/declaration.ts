import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "fetch-exercises",
  description: "Gets the exercises that pages embed, and their pictures, from the exercise service.",
  scope: "repository",
  inputs: { fetch: { from: "fetch", files: ["repository/**"] } },
  outputs: [
    { files: "exercises.json", rules: ["schema:exercises"] },
    { files: "resources/*.json", rules: ["schema:sidecar"], optional: true },
    { files: "resources/*", optional: true },
  ],
  params: ["offline", "exercisesUrl", "allowPrivateHosts"],
  secrets: ["exercisesToken"],
  memoryMb: 1024,
  timeoutSeconds: 3600,
  attempts: 3,
  network: true,
  onlyIf: "embedsExercises",
};
