import type { Question } from "../../../../schemas/exercise.ts";
import { escapeAttribute, escapeText } from "../../../xml/index.ts";
import type { Words } from "../../cnxml/state.ts";
import type { Data } from "./data.ts";

type Reader = (content: Data, words: Words) => Question;

const BLANK = /\*([^*\n]+)\*/g;

const multipleChoice: Reader = (content) => ({
  stem_html: content.get("question").text,
  formats: ["multiple-choice"],
  is_answer_order_important: content.get("behaviour").get("randomAnswers").flag === false,
  answers: content.get("answers").list.map((answer) => ({
    content_html: answer.get("text").text,
    correctness: score(answer.get("correct").flag),
    feedback_html: answer.get("tipsAndFeedback").get("chosenFeedback").text,
  })),
});

const trueOrFalse: Reader = (content, words) => {
  const truth = content.get("correct").flag;
  const answer = (value: boolean) => {
    const right = truth === undefined ? undefined : truth === value;
    const feedback = content.get("behaviour").get(right ? "feedbackOnCorrect" : "feedbackOnWrong").text;
    const label = content.get("l10n").get(`${value}Text`).text || words[`${value}`];
    return { content_html: label, correctness: score(right), feedback_html: right === undefined ? "" : feedback };
  };
  const answers = [answer(true), answer(false)];
  return { stem_html: content.get("question").text, formats: ["true-false"], is_answer_order_important: true, answers };
};

const essay: Reader = (content) => {
  const sample = ["introduction", "sample"].map((part) => content.get("solution").get(part).text).join("");
  const keywords = content.get("keywords").list.map((keyword) => keyword.get("keyword").text);
  return {
    stem_html: content.get("taskDescription").text,
    formats: ["free-response"],
    answers: keywords
      .filter(Boolean)
      .map((word) => ({ content_html: escapeText(word), correctness: 1, feedback_html: sample })),
  };
};

/** A blank is written `*answer/other answer:hint*`. */
const blanks: Reader = (content) => {
  const lines = content.get("questions").list.map((line) => line.text);
  const answers = lines.flatMap((line) => [...line.matchAll(BLANK)].map(([, blank = ""]) => blank.replace(/:.*/s, "")));
  return {
    stem_html: content.get("text").text + lines.map((line) => line.replace(BLANK, "________")).join(""),
    formats: ["free-response"],
    collaborator_solutions:
      content.get("isSolutionPublic").flag === false
        ? []
        : [{ solution_type: "summary", content_html: answers.join("; ") }],
  };
};

const READERS = new Map([
  ["H5P.MultiChoice", multipleChoice],
  ["H5P.TrueFalse", trueOrFalse],
  ["H5P.Essay", essay],
  ["H5P.Blanks", blanks],
]);

/** One H5P question in the shape of the exercise service's, if its library is one that a book can show. */
export function readQuestion(library: string, content: Data, words: Words): Question | undefined {
  const question = READERS.get(library)?.(content, words);
  if (!question) return undefined;
  const solutions = ["detailed", "summary"]
    .map((type) => ({ solution_type: type, content_html: content.get(`${type}Solution`).text }))
    .filter(({ content_html }) => content_html.trim() !== "");
  const written = content.get("isFreeResponseSupported").flag ? ["free-response"] : [];
  return {
    ...question,
    stimulus_html: pictureOf(content.get("media").get("type")),
    formats: [...new Set([...written, ...(question.formats ?? [])])],
    collaborator_solutions: solutions.length > 0 ? solutions : question.collaborator_solutions,
  };
}

function pictureOf(media: Data): string {
  const [src, alt] = [media.get("params").get("file").get("path").text, media.get("params").get("alt").text];
  return src && `<img src="${escapeAttribute(src)}" alt="${escapeAttribute(alt)}">`;
}

function score(right: boolean | undefined): number | undefined {
  return right === undefined ? undefined : Number(right);
}
