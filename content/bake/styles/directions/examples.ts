import type { StyleConfig } from "../../../../schemas/style/index.ts";
import { h } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, ofType, quote, select, wrapChildren } from "../engine/dom.ts";
import { type Division, isCounted } from "../engine/structure.ts";

const EXAMPLES = {};
const EQUATIONS = {};

/** The titles in an example that no figure, table, note or commentary sets in a way of its own. */
const TITLES = ":not(figure, caption, $note, $note > p:first-child, [data-type=commentary]) > [data-type=title]";

const counted = (baking: Baking, { number, appendixes }: NonNullable<StyleConfig["examples"]>): Division[] =>
  baking.divisions.filter((division) => (division.kind === "appendix" ? appendixes : isCounted(division, number)));

export function numberExamples(baking: Baking): void {
  const style = baking.style.examples ?? {};
  if (!style.title) return;
  for (const division of counted(baking, style)) {
    for (const example of select(division.element, ofType("example"))) {
      // An example that explains a definition is part of its entry.
      if (example.closest((at) => at.name === "dl")) continue;
      const number = baking.isUnnumbered(example) ? undefined : baking.count(style.number ?? EXAMPLES, example).number;
      const title = childOfType(example, "title");
      for (const each of select(example, TITLES)) if (each.name === "div" || !style.inlineTitles) each.rename("h4");
      baking.targets.set(example, { number, title: title && quote(title.children) });
      wrapChildren(example, "body");
      example.prepend(baking.render(style.title, { number }));
    }
  }
}

export function numberEquations(baking: Baking): void {
  const style = baking.style.equations ?? {};
  if (!style.title) return;
  for (const division of counted(baking, style)) {
    for (const equation of select(division.element, ofType("equation"))) {
      if (baking.isUnnumbered(equation)) continue;
      const { number } = baking.count(style.number ?? EQUATIONS, equation);
      baking.targets.set(equation, { number });
      equation.append(h("div", { class: "os-equation-number" }, baking.render(style.title, { number })));
    }
  }
}

/** On the web, an exercise whose problem has a heading says so. */
export function markTitledProblems({ body, book }: Baking): void {
  const titles = select(body, ofType("problem-title"));
  if (titles.length === 0 || book.platform !== "web") return;
  for (const title of titles) title.closest(ofType("exercise"))?.addClass("has-problem-title");
}
