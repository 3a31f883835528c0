import { createHash } from "node:crypto";
import type { Exercise, Question } from "../../../schemas/exercise.ts";
import { isRemote } from "../../source/repository/index.ts";
import { type Content, h, type XmlElement } from "../../xml/index.ts";
import { isMedia, readHtml, xmlText } from "./html.ts";

export interface Embedded {
  exercise: Exercise;
  /** Where it came from. */
  url: string;
  /** For each address in its HTML, the name of the resource. */
  pictures: Readonly<Record<string, string>>;
  /** Whether a picture on the web stays there. Otherwise one that is no resource could not be fetched. */
  keepRemote?: boolean;
}

/** An exercise as XHTML, with ids that have no page's prefix yet. */
export function renderExercise({ exercise, url, pictures, keepRemote }: Embedded): XmlElement {
  const about = {
    "data-type": "injected-exercise",
    "data-injected-from-nickname": xmlText(exercise.nickname ?? ""),
    "data-injected-from-version": xmlText(String(exercise.version ?? "")),
    "data-injected-from-url": url,
    "data-tags": xmlText(exercise.tags?.join(" ") ?? ""),
    "data-is-vocab": String(exercise.is_vocab ?? false),
  };
  const element = h("div", about, part("exercise-stimulus", exercise.stimulus_html), exercise.questions.map(question));
  for (const media of element.findAll(isMedia)) {
    const src = media.attr("src") ?? "";
    if (Object.hasOwn(pictures, src)) media.setAttr("src", `../resources/${pictures[src]}`);
    else if (media.name === "img" && !(keepRemote && isRemote(src)))
      media.replaceWith(h("span", { "data-type": "missing-picture" }, `[${media.attr("alt") || "?"}]`));
  }
  return element;
}

function question(question: Question): Content {
  const answers = (question.answers ?? []).map((answer) =>
    h(
      "li",
      { "data-type": "question-answer", "data-correctness": correctness(answer.correctness) },
      part("answer-content", answer.content_html, true),
      part("answer-feedback", answer.feedback_html),
    ),
  );
  const about = {
    "data-type": "exercise-question",
    "data-is-answer-order-important": String(question.is_answer_order_important ?? false),
    "data-formats": xmlText(question.formats?.join(" ") ?? ""),
    id: xmlText(String(question.id ?? digestOf(question))).replace(/\s/g, "-"),
  };
  return h(
    "div",
    about,
    part("question-stimulus", question.stimulus_html),
    part("question-stem", question.stem_html, true),
    answers.length > 0 && h("ol", { "data-type": "question-answers", type: "a" }, answers),
    solutions("collaborator", question.collaborator_solutions),
    solutions("community", question.community_solutions),
  );
}

function solutions(source: string, list: Question["collaborator_solutions"]): Content {
  return list?.map(({ solution_type, content_html }) => {
    const about = { "data-solution-source": source, "data-solution-type": xmlText(solution_type ?? "detailed") };
    // Styles put the letter of the right answer before this content, and rely on the space.
    return content_html && h("div", { "data-type": "question-solution", ...about }, "\n", readHtml(content_html), "\n");
  });
}

function part(type: string, html: string | null | undefined, always = false): XmlElement | undefined {
  return html || always ? h("div", { "data-type": type }, readHtml(html)) : undefined;
}

/** Styles look for "1.0". Without a token the service does not say, which leaves it empty. */
function correctness(value: number | string | null | undefined): string {
  const number = value === null || value === "" ? Number.NaN : Number(value);
  if (Number.isNaN(number)) return "";
  return Number.isInteger(number) ? number.toFixed(1) : String(number);
}

function digestOf(question: Question): string {
  return `question-${createHash("sha1").update(JSON.stringify(question)).digest("hex").slice(0, 8)}`;
}
