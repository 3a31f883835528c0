import type { StepDeclaration } from "../../schemas/step.ts";
import { FORMAT_INPUTS, STAMPED_LAST } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "pdf",
  description: "Typesets a book as a tagged PDF.",
  scope: "book",
  inputs: { ...FORMAT_INPUTS, design: { from: "fetch", files: ["repository/styles/**", "repository/fonts/**"] } },
  outputs: [{ files: "{book}.pdf", rules: ["complete-pdf"] }],
  params: ["pageUrl"],
  reuses: STAMPED_LAST,
  memoryMb: 2048,
  timeoutSeconds: 1200,
  delivers: { format: "pdf", folder: "pdf", title: "PDF", download: "book" },
  image: {
    assets: ["content/formats/pdf/template", "content/formats/pdf/thread", "content/bake/styles/house"],
    packages: [
      "@myriaddreamin/typst-ts-node-compiler",
      "@expo-google-fonts/stix-two-text",
      "@expo-google-fonts/stix-two-math",
      "@expo-google-fonts/source-sans-3",
      "@expo-google-fonts/noto-emoji",
      "dejavu-fonts-ttf",
      "sharp",
    ],
  },
};
