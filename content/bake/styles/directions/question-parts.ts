import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isAttached, isSolution, wrapChildren } from "../engine/dom.ts";
import { letterLike } from "../engine/parts.ts";

/** Makes one question of an exercise's several, whose parts and their solutions are marked like `pattern`: `(a)`. */
export function joinQuestions(
  baking: Baking,
  exercise: XmlElement,
  questions: XmlElement[],
  pattern: string,
): XmlElement {
  const whole = h("div", { "data-type": "exercise-question", id: `${questions[0]?.attr("id")}-wrapper` });
  const stimulus = childOfType(exercise, "exercise-stimulus")?.setAttr("data-type", "question-stimulus");
  questions[0]?.before(whole);
  const solutions = questions.flatMap((question, index) => markPart(baking, question, letterLike(pattern, index + 1)));
  const solution = solutions.length > 0 && h("div", { "data-type": "question-solution" }, solutions);
  return whole.append(stimulus, questions, solution);
}

/** Returns the part's solutions. */
function markPart(baking: Baking, part: XmlElement, mark: string): XmlElement[] {
  const markup = () => [h("span", { class: "problem-letter" }, mark), h("span", { class: "os-divider" }, " ")];
  const solutions = part.elements().filter(isSolution);
  for (const solution of solutions) {
    solution.remove();
    wrapChildren(solution, "os-solution-container");
    solution.setAttr("data-type", "solution-part").prepend(markup());
  }
  const problem = wrapChildren(part.setAttr("data-type", "alphabetical-question-multipart"), "os-problem-container");
  problem.prepend(markup());

  const [solution] = solutions;
  const id = part.attr("id");
  // Only once the answer key is filled is it known whether the solution stayed, moved or was dropped.
  baking.later.index.push(() => {
    if (!solution || !isAttached(solution) || solution.closest((at) => at === part.parent?.parent?.parent)) return;
    solution.setAttr("id", `${id}-solution`);
    linkLetter(problem, `#${id}-solution`);
    linkLetter(solution, `#${id}`);
  });
  return solutions;
}

function linkLetter(owner: XmlElement, href: string): void {
  const mark = owner.elements()[0];
  if (mark) mark.setAttr("href", href).rename("a");
}
