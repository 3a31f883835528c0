import type { StepDeclaration } from "../../schemas/step.ts";
import { ownResources } from "../runtime/listings.ts";

export const declaration: StepDeclaration = {
  name: "pictures",
  description: "Prepares a book's pictures for screens and for paper: upright, in sRGB, and without metadata.",
  scope: "book",
  inputs: { resources: ownResources(["resources.json"], ["resources/+([0-9a-f])"]) },
  outputs: [
    { files: "{book}.pictures.json", rules: ["schema:pictures"] },
    { files: "{screen,paper}/*", optional: true },
  ],
  reuses: { across: ["resources"], shared: true },
  memoryMb: 1536,
  timeoutSeconds: 900,
  image: { packages: ["sharp"] },
};
