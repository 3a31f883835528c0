import { markFirstElements, markFirstInlineLists, markMathInParagraphs, numberSteps } from "../directions/tidy.ts";
import type { SpecialDirection } from "../engine/steps.ts";

/** What a style can list under `directions`. They run in the order in which it lists them, within each phase. */
export const SPECIAL_DIRECTIONS: Readonly<Record<string, SpecialDirection>> = {
  "mark-first-elements": { after: "details", run: markFirstElements },
  "mark-first-inline-lists": { after: "details", run: markFirstInlineLists },
  "mark-math-in-paragraphs": { after: "details", run: markMathInParagraphs },
  "number-steps": { after: "features", run: numberSteps },
};
