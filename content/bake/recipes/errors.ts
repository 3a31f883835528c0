import type { XmlElement } from "../../xml/index.ts";

/** A recipe cannot go on. The oven adds the recipe's line, and the element's place in the CNXML. */
export class RecipeError extends Error {
  override name = "RecipeError";
  readonly element: XmlElement | undefined;

  constructor(message: string, element?: XmlElement | { raw: XmlElement }) {
    super(message);
    this.element = element && "raw" in element ? element.raw : element;
  }
}

/** An element as a selector would name it, for messages: `div[data-type="note"].tip`. */
export function describeElement(element: XmlElement): string {
  const type = element.attr("data-type");
  return [`${element.name}${type ? `[data-type="${type}"]` : ""}`, ...element.classes()].join(".");
}
