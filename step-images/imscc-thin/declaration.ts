import type { StepDeclaration } from "../../schemas/step.ts";
import { UNSTAMPED_INPUTS } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "imscc-thin",
  description: "Makes a Common Cartridge that holds only links to the published site.",
  scope: "book",
  inputs: UNSTAMPED_INPUTS,
  outputs: [{ files: "{book}.imscc", rules: ["cartridge-package"] }],
  params: ["pageUrl"],
  memoryMb: 1024,
  timeoutSeconds: 300,
  delivers: { format: "imscc-thin", folder: "imscc-thin" },
  image: { packages: ["sharp"] },
};
