import { flattenDefinitions, markMathInParagraphs, numberSteps, unwrapLoneParagraphs } from "../directions/tidy.ts";
import type { SpecialDirection } from "../phases.ts";
import { addAnnotationIcons, announceMarkedText } from "./annotations.ts";
import { markCodeLanguage } from "./code-language.ts";
import { numberHandbook } from "./handbook.ts";
import { turnLabListsIntoExercises } from "./lab-lists.ts";
import { markLinksByTarget } from "./link-classes.ts";
import { captionMechanismsAbove } from "./mechanism-figures.ts";
import { shortenObjectiveLinks } from "./objective-links.ts";
import { separateAllInlineItems, showOwnLabels } from "./own-labels.ts";
import { subtitleGeneratedPages } from "./page-subtitles.ts";
import { addRunningHeads } from "./running-heads.ts";
import { separateKeyTerms } from "./term-lists.ts";
import { readEscapedEmphasis } from "./title-markup.ts";
import { numberUnitsInContentsOnly } from "./unit-titles.ts";

/** What a style can list under `directions`. They run in the order in which it lists them, within each phase. */
export const SPECIAL_DIRECTIONS: Readonly<Record<string, SpecialDirection>> = {
  "add-annotation-icons": { after: "features", run: addAnnotationIcons },
  "add-running-heads": { after: "links", run: addRunningHeads },
  "announce-marked-text": { after: "features", run: announceMarkedText },
  "caption-mechanisms-above": { after: "details", run: captionMechanismsAbove },
  "flatten-definitions": { after: "clean", run: flattenDefinitions },
  "mark-code-language": { after: "features", run: markCodeLanguage },
  "mark-links-by-target": { after: "links", run: markLinksByTarget },
  "mark-math-in-paragraphs": { after: "details", run: markMathInParagraphs },
  "number-handbook": { after: "titles", run: numberHandbook },
  "shorten-objective-links": { after: "links", run: shortenObjectiveLinks },
  "read-escaped-emphasis": { after: "clean", run: readEscapedEmphasis },
  "number-steps": { after: "features", run: numberSteps },
  "number-units-in-contents-only": { after: "links", run: numberUnitsInContentsOnly },
  "separate-inline-items": { after: "details", run: separateAllInlineItems },
  "show-own-labels": { after: "bookPages", run: showOwnLabels },
  "separate-key-terms": { after: "clean", run: separateKeyTerms },
  "subtitle-generated-pages": { after: "chapterPages", run: subtitleGeneratedPages },
  "turn-lab-lists-into-exercises": { after: "clean", run: turnLabListsIntoExercises },
  "unwrap-lone-paragraphs": { after: "clean", run: unwrapLoneParagraphs },
};

/** Names that a style may still list, and that do nothing. */
export const RETIRED_DIRECTIONS = ["bake-again"];
