import type { StepDeclaration } from "../../schemas/step.ts";
import { ownResources } from "../runtime/listings.ts";

const rules = ["well-formed", "unique-ids", "no-dangling-links", "book-structure"];

export const declaration: StepDeclaration = {
  name: "bake",
  description: "Numbers, collates and indexes a book in its style, for the web and for print.",
  scope: "book",
  inputs: {
    assemble: { from: "assemble", files: ["{book}.assembled.xhtml"] },
    "fetch-metadata": ownResources(["resources.json"]),
    fetch: { from: "fetch", files: ["repository/styles/**"] },
  },
  outputs: [
    { files: "{book}.baked.xhtml", rules },
    { files: "{book}.baked-print.xhtml", rules, optional: true },
  ],
  params: ["print", "allowRecipes"],
  reuses: { across: ["assemble"], reads: ["*.xhtml"] },
  memoryMb: 1024,
  timeoutSeconds: 600,
  image: { assets: ["content/bake/styles/house"], packages: ["fontoxpath"] },
};
