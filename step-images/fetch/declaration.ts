import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "fetch",
  description: "Gets the repository's tree at one commit, with its submodules.",
  scope: "repository",
  inputs: {},
  outputs: [
    { files: "commit.json", rules: ["schema:commit"] },
    { files: "branch.txt", optional: true },
    { files: "repository/**", optional: true },
  ],
  params: ["allowPrivateHosts", "keepGoing", "withholdBroken"],
  secrets: ["gitToken"],
  memoryMb: 1024,
  timeoutSeconds: 1800,
  network: true,
  cache: false,
  reuses: { across: [] },
  // An edition's sources are baked for their numbers and addresses.
  image: { git: true, assets: ["content/bake/styles/house"], packages: ["fontoxpath", "highlight.js", "temml"] },
};
