import { h } from "../../../xml/index.ts";
import { without } from "../attributes.ts";
import type { Handler } from "../state.ts";

function part(type: string): Handler {
  return (node, state) => state.make("div", node, { "data-type": type }).append(state.flow(node));
}

/** A question and its choices are the exercise's problem. The key and the feedback are its solution. */
const item: Handler = (node, state) => {
  const [answers, key] = [node.elements("answer"), node.child("key")];
  const feedback = [...node.elements("feedback"), ...answers.flatMap((answer) => answer.elements("feedback"))];
  const choices = node.attr("type") === "text-response" ? [] : answers;
  const letter = (id: string | undefined): string => {
    const index = choices.findIndex((choice) => choice.attr("id") === id);
    return index < 0 ? "" : `(${String.fromCharCode(97 + (index % 26))})`;
  };
  const right = (key?.attr("answer") ?? "")
    .split(/[\s,]+/)
    .map(letter)
    .filter(Boolean)
    .join(", ");
  const problem = state.make("div", node, { "data-type": "problem" });
  problem.append(state.flow(node, ...answers, key, ...feedback));
  if (choices.length > 0)
    problem.append(
      h(
        "ol",
        { type: "a" },
        choices.map((choice) => state.one(choice)),
      ),
    );
  const solution = [
    ...(right ? [h("p", {}, right)] : []),
    ...answers.filter((answer) => !choices.includes(answer)).map((answer) => state.all(answer, ...feedback)),
    ...(key?.text().trim() ? [state.one(key)] : []),
    ...feedback.map((each) => {
      const choice = each.parent === node ? "" : letter(each.parent?.attr("id"));
      return state.make("div", each, { "data-type": "feedback" }).append(choice && `${choice} `, state.flow(each));
    }),
  ];
  return [problem, solution.length > 0 && state.mark(h("div", { "data-type": "solution" }, solution), key ?? node)];
};

const answer: Handler = (node, state) =>
  state.make("li", node, {}, without("credit")).append(state.flow(node, ...node.elements("feedback")));

const problemSet: Handler = (node, state) =>
  node.elements().map((each) => state.mark(h("div", { "data-type": "exercise" }, state.one(each)), each));

/** QML, the question markup that CNXML 0.7 allows in an exercise. */
export const QUESTIONS: Record<string, Handler> = {
  problemset: problemSet,
  item,
  question: part("question"),
  resource: part("resource"),
  answer,
  response: part("response"),
  hint: part("hint"),
  key: part("key"),
};
