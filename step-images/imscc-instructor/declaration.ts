import type { StepDeclaration } from "../../schemas/step.ts";
import { declaration as imscc } from "../imscc/declaration.ts";

export const declaration: StepDeclaration = {
  ...imscc,
  name: "imscc-instructor",
  description: "Makes a Common Cartridge whose question bank has the private answers too. It is never published.",
  inputs: { ...imscc.inputs, assemble: { from: "assemble", files: ["{book}.assembled.xhtml"] } },
  outputs: [{ files: "{book}-instructor.imscc", rules: ["cartridge-package"] }],
  delivers: { format: "imscc-instructor", folder: "imscc-instructor", private: true },
};
