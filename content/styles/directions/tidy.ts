import { h, type XmlElement } from "../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isBlank, ofType, select, typeOf, wrap, wrapChildren } from "../engine/dom.ts";

/** Removes what the style discards, the marks that editors left for tools, and each page's second abstract. */
export function discardUnwanted({ body, style, pages }: Baking): void {
  const unwanted = ["cnx-pi", ...(style.discard ?? [])].join(", ");
  for (const element of select(body, unwanted)) element.remove();
  for (const page of pages) {
    const metadata = childOfType(page.element, "metadata");
    if (metadata) childOfType(metadata, "description")?.remove();
  }
}

/** An item whose only content is one paragraph needs no paragraph. */
export function unwrapLoneParagraphs({ body }: Baking): void {
  for (const item of select(body, (element) => element.name === "li" || element.name === "dd")) {
    const [only, ...others] = item.children.filter((node) => !isBlank(node));
    if (only?.kind === "element" && only.name === "p" && others.length === 0) only.replaceWith(only.takeChildren());
  }
}

/** Lets a style sheet tell the formulas in running text from the others. */
export function markMathInParagraphs({ body }: Baking): void {
  for (const math of select(body, (element) => element.name === "math")) {
    if (math.closest((at) => at.name === "p")) wrap(math, h("span", { class: "os-math-in-para" }));
  }
}

export function separateInlineListItems({ body }: Baking): void {
  for (const list of select(body, 'span[data-type="list"][data-list-type="labeled-item"][data-display="inline"]')) {
    const items = list.elements().filter(ofType("item"));
    for (const item of items.slice(0, -1)) item.append(h("span", { class: "-os-inline-list-separator" }, "; "));
  }
}

export function numberSteps(baking: Baking): void {
  for (const list of select(baking.body, "ol.stepwise")) {
    list.removeClass("stepwise").addClass("os-stepwise");
    for (const [index, item] of list.elements("li").entries()) {
      wrapChildren(item, "os-stepwise-content");
      item.prepend(h("span", { class: "os-stepwise-token" }, `${baking.label("stepwise_step_label")} ${index + 1}. `));
    }
  }
}

const isContainer = (element: XmlElement): boolean =>
  element.hasClass("os-problem-container") || element.hasClass("os-solution-container");

function markFirst(body: XmlElement, name: string, test: (first: XmlElement) => boolean): void {
  for (const container of select(body, isContainer)) {
    const first = container.children.find((node) => !isBlank(node));
    if (first?.kind !== "element" || !test(first)) continue;
    first.addClass(name);
    container.addClass(`has-${name}`);
  }
}

/** Marks a problem or solution that opens with a picture or table, which cannot share a line with its number. */
export function markFirstElements({ body }: Baking): void {
  markFirst(
    body,
    "first-element",
    (first) => first.hasClass("os-figure") || first.hasClass("os-table") || typeOf(first) === "media",
  );
}

export function markFirstInlineLists({ body }: Baking): void {
  markFirst(
    body,
    "first-inline-list-element",
    (first) => typeOf(first) === "list" && first.attr("data-display") === "inline",
  );
}
