import { isMath, type PrintBook } from "../../book/index.ts";
import { wordsFor } from "../../languages/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { kindOf } from "./roles.ts";

/** What the pages hold, as far as it bears on who can read them. */
export class Census {
  pictures = 0;
  undescribed = 0;
  formulas = 0;

  add(body: XmlElement): void {
    body.walk((element) => {
      if (element.name === "img") this.pictures++;
      if (element.name === "img" && !element.attr("alt")) this.undescribed++;
      if (isMath(element)) this.formulas++;
      return !isMath(element);
    });
  }
}

/** The schema.org properties. Each says only what the content bears out, and none claims conformance to WCAG. */
export function accessibilityOf(
  book: PrintBook,
  { pictures, undescribed, formulas }: Census,
): [property: string, value: string][] {
  const words = wordsFor(book.language, book.words).accessibility;
  const described = pictures > 0 && undescribed === 0;
  const mayMove = [...book.pictures.values()].some(({ type }) => type !== "image/jpeg" && type !== "image/png");
  const summary = [
    words.structure,
    described && words.described,
    undescribed > 0 && words.undescribed(undescribed, pictures),
    formulas > 0 && words.formulas,
  ];
  const values = {
    accessMode: ["textual", pictures > 0 && "visual"],
    accessModeSufficient: [undescribed === 0 && "textual", pictures > 0 && "textual,visual"],
    accessibilityFeature: [
      ...["tableOfContents", "structuralNavigation", "readingOrder", "displayTransformability"],
      described && "alternativeText",
      formulas > 0 && "MathML",
      book.pages.some((page) => kindOf(page) === "index") && "index",
    ],
    accessibilityHazard: mayMove
      ? ["unknownFlashingHazard", "unknownMotionSimulationHazard", "noSoundHazard"]
      : ["none"],
    accessibilitySummary: [summary.filter(Boolean).join(" ")],
  };
  return Object.entries(values).flatMap(([name, list]) =>
    list.flatMap((value): [string, string][] => (value ? [[`schema:${name}`, value]] : [])),
  );
}
