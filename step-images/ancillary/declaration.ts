import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "ancillary",
  description: "Makes a folder with one web page of each ancillary, a page that is delivered beside its book.",
  scope: "book",
  inputs: {
    link: { from: "link", files: ["{book}.linked.xhtml"] },
    fetch: { from: "fetch", files: ["commit.json"] },
    "fetch-metadata": { from: "fetch-metadata", files: ["ancillaries.json", "web-sheets.json", "resources/styles/**"] },
    resources: { from: "fetch-metadata", files: ["resources/**"], namesOnly: true },
  },
  outputs: [
    { files: "{book}/index.html", rules: ["ancillary-page"] },
    { files: "{book}/metadata.json", rules: ["schema:ancillary"] },
    { files: "{book}/resources/**" },
  ],
  params: ["pageUrl"],
  memoryMb: 512,
  timeoutSeconds: 300,
  delivers: { format: "web", folder: "ancillaries", ancillaries: true },
  image: { assets: ["content/formats/ancillary/browser"] },
};
