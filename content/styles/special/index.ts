import { flattenDefinitions, markMathInParagraphs, numberSteps, unwrapLoneParagraphs } from "../directions/tidy.ts";
import type { SpecialDirection } from "../engine/steps.ts";

/** What a style can list under `directions`. They run in the order in which it lists them, within each phase. */
export const SPECIAL_DIRECTIONS: Readonly<Record<string, SpecialDirection>> = {
  "flatten-definitions": { after: "clean", run: flattenDefinitions },
  "mark-math-in-paragraphs": { after: "details", run: markMathInParagraphs },
  "number-steps": { after: "features", run: numberSteps },
  "unwrap-lone-paragraphs": { after: "clean", run: unwrapLoneParagraphs },
};
