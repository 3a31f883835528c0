import { letter } from "../../../languages/numerals.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, ofType, select } from "../engine/dom.ts";
import { joinQuestions } from "./question-parts.ts";

/** Readies the exercises that came from the exercise service or from H5P, whose questions are numbered one by one. */
export function prepareQuestions(baking: Baking): void {
  const ids = new Map<string, number>();
  for (const page of baking.pages) {
    const prefix = `auto_${page.element.attr("id")?.replace(/^page_/, "")}`;
    for (const exercise of select(page.element, ofType("injected-exercise"))) {
      let questions = exercise.elements().filter(ofType("exercise-question"));
      for (const question of questions.filter((each) => !each.attr("id"))) {
        const id = `${prefix}_${question.attr("data-id") ?? "question"}`;
        const copies = ids.get(id) ?? 0;
        ids.set(id, copies + 1);
        question.setAttr("id", copies ? `${id}_copy_${copies}` : id);
      }
      // What each choice would be told gives the answer away.
      for (const feedback of select(exercise, ofType("answer-feedback"))) feedback.remove();
      for (const question of questions) addAnswerLetters(baking, question);
      const { partLetter } = baking.style.questions ?? {};
      if (partLetter && questions.length > 1) questions = [joinQuestions(baking, exercise, questions, partLetter)];
      placeContext(baking, exercise, questions);
      exercise.setAttr("data-question-count", String(questions.length));
      exercise.setAttr("data-is-multipart", questions.length > 1 ? "True" : "False");
    }
  }
}

/** "Refer to Figure 1.2." opens the question, or stands before several. */
function placeContext(baking: Baking, exercise: XmlElement, questions: XmlElement[]): void {
  const context = childOfType(exercise, "exercise-context");
  if (!context) return;
  const links = context.elements("a");
  context.replaceChildren(baking.label("context_lead_text"), links, h("span", { class: "os-divider" }, ". "));
  if (questions.length === 1) questions[0]?.prepend(context);
}

function addAnswerLetters(baking: Baking, question: XmlElement): void {
  const { answerLetters = "none", letterCase, letterSuffix } = baking.style.questions ?? {};
  if (answerLetters === "none") return;
  const choices = childOfType(question, "question-answers")?.elements() ?? [];
  const right = choices.flatMap((choice, index) =>
    Number(choice.attr("data-correctness")) > 0 ? letter(index + 1) : [],
  );
  if (right.length === 0) return;

  const letters = letterCase === "upper" ? right.join(", ") : right.join(", ").toLowerCase();
  const written = question.elements().filter(ofType("question-solution"));
  if (answerLetters === "with-solution" && written[0]) {
    written[0].prepend(h("span", { class: "answer-letters" }, letters, letterSuffix ?? "."));
    return;
  }
  for (const solution of written) solution.remove();
  question.append(
    h("div", { "data-type": "question-solution" }, h("span", { class: "answer-letters" }, letters, letterSuffix)),
  );
}
