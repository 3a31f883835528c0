import { flattenDefinitions, markMathInParagraphs, numberSteps, unwrapLoneParagraphs } from "../directions/tidy.ts";
import type { SpecialDirection } from "../engine/steps.ts";
import { addAnnotationIcons, announceMarkedText } from "./annotations.ts";
import { numberHandbook } from "./handbook.ts";
import { turnLabListsIntoExercises } from "./lab-lists.ts";
import { markLinksByTarget } from "./link-classes.ts";
import { captionMechanismsAbove } from "./mechanism-figures.ts";
import { shortenObjectiveLinks } from "./objective-links.ts";
import { separateAllInlineItems, showOwnLabels } from "./own-labels.ts";
import { subtitleGeneratedPages } from "./page-subtitles.ts";
import { addRunningHeads } from "./running-heads.ts";
import { bakeAgain } from "./second-bake.ts";
import { separateKeyTerms } from "./term-lists.ts";
import { readEscapedEmphasis } from "./title-markup.ts";
import { numberUnitsInContentsOnly } from "./unit-titles.ts";

/** What a style can list under `directions`. They run in the order in which it lists them, within each phase. */
export const SPECIAL_DIRECTIONS: Readonly<Record<string, SpecialDirection>> = {
  "add-annotation-icons": { after: "features", run: addAnnotationIcons },
  "add-running-heads": { after: "links", run: addRunningHeads },
  "announce-marked-text": { after: "features", run: announceMarkedText },
  "bake-again": { after: "clean", run: bakeAgain },
  "caption-mechanisms-above": { after: "details", run: captionMechanismsAbove },
  "flatten-definitions": { after: "clean", run: flattenDefinitions },
  "mark-links-by-target": { after: "links", run: markLinksByTarget },
  "mark-math-in-paragraphs": { after: "details", run: markMathInParagraphs },
  "number-handbook": { after: "titles", run: numberHandbook },
  "shorten-objective-links": { after: "links", run: shortenObjectiveLinks },
  "read-escaped-emphasis": { after: "clean", run: readEscapedEmphasis },
  "number-steps": { after: "features", run: numberSteps },
  "number-units-in-contents-only": { after: "links", run: numberUnitsInContentsOnly },
  "separate-inline-items": { after: "details", run: separateAllInlineItems },
  "show-own-labels": { after: "features", run: showOwnLabels },
  "separate-key-terms": { after: "clean", run: separateKeyTerms },
  "subtitle-generated-pages": { after: "chapterPages", run: subtitleGeneratedPages },
  "turn-lab-lists-into-exercises": { after: "clean", run: turnLabListsIntoExercises },
  "unwrap-lone-paragraphs": { after: "clean", run: unwrapLoneParagraphs },
};
