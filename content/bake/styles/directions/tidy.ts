import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isBlank, matcher, ofType, select, wrap, wrapChildren } from "../engine/dom.ts";

/** Removes what the style discards, the marks that editors left for tools, and each page's second abstract. */
export function discardUnwanted({ body, style, pages }: Baking): void {
  const unwanted = ["cnx-pi", ...(style.discard ?? [])].join(", ");
  for (const element of select(body, unwanted)) element.remove();
  for (const page of pages) {
    const metadata = childOfType(page.element, "metadata");
    if (metadata) childOfType(metadata, "description")?.remove();
  }
}

export function changeClasses({ body, style }: Baking): void {
  for (const [selector, name] of Object.entries(style.removeClasses ?? {})) {
    for (const element of select(body, selector)) element.removeClass(name);
  }
  for (const [selector, name] of Object.entries(style.addClasses ?? {})) {
    for (const element of select(body, selector)) element.addClass(name);
  }
}

export function renameElements({ body, style }: Baking): void {
  const found = Object.entries(style.rename ?? {}).map(([selector, name]) => ({
    name,
    elements: select(body, selector),
  }));
  for (const { name, elements } of found) for (const element of elements) element.rename(name);
}

/** The white space round the paragraph goes too, because readers' highlights count characters from the item's start. */
function unwrapLoneParagraph(item: XmlElement): void {
  const [only, ...others] = item.children.filter((node) => !isBlank(node));
  if (only?.kind === "element" && only.name === "p" && others.length === 0) item.replaceChildren(only.takeChildren());
}

/** An item whose only content is one paragraph needs no paragraph. */
export function unwrapLoneParagraphs({ body }: Baking): void {
  for (const item of select(body, "li")) unwrapLoneParagraph(item);
}

/** Sets each definition as one run of text, without paragraphs, emphasis, terms or a number. */
export function flattenDefinitions({ body }: Baking): void {
  for (const meaning of select(body, "[data-type=glossary] dd")) {
    childOfType(meaning, "meaning-number")?.remove();
    for (const paragraph of meaning.elements("p")) if (paragraph.children.every(isBlank)) paragraph.remove();
    unwrapLoneParagraph(meaning);
    for (const inner of select(meaning, "p, em, strong, [data-type=foreign], $term"))
      inner.replaceWith(inner.takeChildren());
  }
}

/** Lets a style sheet tell the formulas in running text from the others. */
export function markMathInParagraphs({ body }: Baking): void {
  for (const math of select(body, "math")) {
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
      const content = wrapChildren(item, "os-stepwise-content");
      if (select(content, "div, p, ul, ol, dl, table, figure, blockquote, pre").length === 0) content.rename("span");
      item.prepend(h("span", { class: "os-stepwise-token" }, `${baking.label("stepwise_step_label")} ${index + 1}. `));
    }
  }
}

const isContainer = (element: XmlElement): boolean =>
  element.hasClass("os-problem-container") || element.hasClass("os-solution-container");

function markFirst(body: XmlElement, within: string | undefined, name: string, selector: string): void {
  if (!within) return;
  const [isContext, opens] = [matcher(within), matcher(selector)];
  for (const container of select(body, isContainer)) {
    // A question's words lie in its stem. That of a lettered part follows the letter, and is marked itself.
    const stem = childOfType(container, "question-stem");
    const isPart = container.elements()[0]?.hasClass("problem-letter");
    const opening = (parent: XmlElement) => parent.children.find((node) => !isBlank(node));
    const first = isPart ? stem?.elements()[0] : opening(stem && opening(container) === stem ? stem : container);
    if (first?.kind !== "element" || !opens(first) || !first.closest(isContext)) continue;
    first.addClass(name);
    ((isPart && stem) || container).addClass(`has-${name}`);
  }
}

/** Marks a problem or solution that opens with something that cannot share a line with its number. */
export function markOpenings({ body, style }: Baking): void {
  markFirst(body, style.openings?.elements, "first-element", ".os-figure, .os-table, [data-type=media], img");
  markFirst(body, style.openings?.inlineLists, "first-inline-list-element", "ol[type='1']");
}
