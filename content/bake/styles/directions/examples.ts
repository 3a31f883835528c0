import type { StyleConfig } from "../../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, ofType, quote, select, wrapChildren } from "../engine/dom.ts";
import { type Division, isCounted } from "../engine/structure.ts";

const EXAMPLES = {};
const EQUATIONS = {};

/** The titles in an example that nothing else sets in a way of its own. */
const TITLES =
  ":not(figure, caption, .os-caption-container, .os-caption, $note, $note > p:first-child, $exercise, " +
  "[data-type=commentary]) > [data-type=title]";

function toNumber(baking: Baking, type: string, style: NonNullable<StyleConfig["equations"]>): XmlElement[] {
  const isNumbered = (division: Division) =>
    division.kind === "appendix" ? style.appendixes : isCounted(division, style.number);
  return baking
    .toCount(ofType(type), style.order)
    .flatMap(([element, division]) => (isNumbered(division) ? element : []));
}

export function numberExamples(baking: Baking): void {
  const style = baking.style.examples ?? {};
  if (!style.title) return;
  for (const example of toNumber(baking, "example", style)) {
    // An example that explains a definition is part of its entry.
    if (example.closest((at) => at.name === "dl")) continue;
    const number = baking.isUnnumbered(example) ? undefined : baking.count(style.number ?? EXAMPLES, example).number;
    const title = childOfType(example, "title");
    for (const each of select(example, TITLES)) if (each.name === "div" || !style.inlineTitles) each.rename("h4");
    baking.targets.set(example, { number, title: title && quote(title.children) });
    wrapChildren(example, "body");
    const inAppendix = baking.pageOf(example)?.division.kind === "appendix";
    example.prepend(baking.render((inAppendix && style.appendixTitle) || style.title, { number }));
  }
}

export function numberEquations(baking: Baking): void {
  const style = baking.style.equations ?? {};
  if (!style.title) return;
  for (const equation of toNumber(baking, "equation", style)) {
    if (baking.isUnnumbered(equation)) continue;
    const { number } = baking.count(style.number ?? EQUATIONS, equation);
    baking.targets.set(equation, { number });
    equation.append(h("div", { class: "os-equation-number" }, baking.render(style.title, { number })));
  }
}

/** On the web, an exercise whose problem has a heading says so. */
export function markTitledProblems({ body, book }: Baking): void {
  const titles = select(body, ofType("problem-title"));
  if (titles.length === 0 || book.platform !== "web") return;
  for (const title of titles) title.closest(ofType("exercise"))?.addClass("has-problem-title");
}
