import { Book, Oven, type Recipe } from "../../bake/recipes/index.ts";
import { BookError } from "../../diagnostics/index.ts";
import { h, isElement, type XmlElement } from "../../xml/index.ts";
import type { Feature } from "./features.ts";
import { assembleSample, pageIdOf } from "./sample-book.ts";

/** A feature before and after baking. */
export interface Specimen {
  feature: Feature;
  raw: XmlElement[];
  /** The feature's page, then the generated pages that it fills. */
  baked: XmlElement[];
  /** What the style reported, or why it failed on this feature. */
  problems: string[];
  failure?: BookError;
}

const typeOf = (element: XmlElement): string | undefined => element.attr("data-type");

export async function specimenOf(feature: Feature, recipes: readonly Recipe[], language: string): Promise<Specimen> {
  const html = await assembleSample(feature, language);
  const raw = excerptOf(html.clone(), feature);
  try {
    const { diagnostics } = await new Oven().bake(new Book(html, { platform: "web" }), recipes);
    return { feature, raw, baked: excerptOf(html, feature), problems: diagnostics.map(({ message }) => message) };
  } catch (failure) {
    if (!(failure instanceof BookError)) throw failure;
    return { feature, raw, baked: [], problems: [failure.message], failure };
  }
}

function excerptOf(html: XmlElement, feature: Feature): XmlElement[] {
  for (const hidden of html.findAll((element) => typeOf(element) === "metadata")) hidden.remove();
  const body = html.child("body") ?? h("body");
  if (feature.whole) return body.elements();
  const page = body.find((element) => element.attr("id") === pageIdOf(feature));
  if (!feature.on)
    page
      ?.elements()
      .find((element) => typeOf(element) === "document-title")
      ?.remove();
  const generated = body.findAll((element) => typeOf(element) === "composite-page" && hasContent(element));
  return [page, ...generated].filter((element) => isElement(element));
}

/** Some styles make their pages even where there is nothing to put on them. */
function hasContent(page: XmlElement): boolean {
  return (
    page.find(
      (element) =>
        element.attr("data-sm") !== undefined ||
        element.hasClass("os-index-item") ||
        element.hasClass("os-solution-container"),
    ) !== undefined
  );
}
