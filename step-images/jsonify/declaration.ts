import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "jsonify",
  description: "Writes the web archive: the book and each page as JSON and XHTML, with the commit's version and date.",
  scope: "book",
  inputs: {
    disassemble: { from: "disassemble" },
    fetch: { from: "fetch", files: ["commit.json"] },
    "fetch-metadata": { from: "fetch-metadata", files: ["resources/**"], namesOnly: true },
    sheets: { from: "fetch-metadata", files: ["web-sheets.json"] },
  },
  outputs: [
    { files: "contents/+([^:]).json", rules: ["schema:web-book", "whole-archive"] },
    { files: "contents/*:*.json", rules: ["schema:web-page"], optional: true },
    { files: "contents/*.xhtml" },
    { files: "resources/**" },
  ],
  memoryMb: 512,
  timeoutSeconds: 300,
  delivers: { format: "web", folder: "web", title: "Web archive", keepsEarlier: true },
};
