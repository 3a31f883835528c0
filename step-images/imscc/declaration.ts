import type { StepDeclaration } from "../../schemas/step.ts";
import { UNSTAMPED_INPUTS } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "imscc",
  description: "Makes a Common Cartridge, which a learning platform imports as a course.",
  scope: "book",
  inputs: {
    ...UNSTAMPED_INPUTS,
    exercises: { from: "fetch", files: ["repository/META-INF/books.xml", "repository/**/{h5p,content}.json"] },
  },
  outputs: [{ files: "{book}.imscc", rules: ["cartridge-package"] }],
  params: ["pageUrl"],
  memoryMb: 1536,
  timeoutSeconds: 900,
  delivers: { format: "imscc", folder: "imscc", title: "Common Cartridge", download: "book" },
  image: { packages: ["sharp", "temml"] },
};
