import {
  isBlank,
  isHeading,
  isList,
  leadingNumberOf,
  listStyleOf,
  type Part,
  type PrintBook,
  plainText,
  typeOf,
} from "../../book/index.ts";
import { wordsFor } from "../../languages/index.ts";
import { NS, type XmlElement, type XmlNode, XmlText } from "../../xml/index.ts";

export interface Question {
  /** That of its element in the book. */
  id: string;
  title: string;
  stem: XmlNode[];
  choices: { content: XmlNode[]; isRight: boolean; feedback: XmlNode[] }[];
  explanation: XmlNode[];
}

export interface Answers {
  /** The H5P exercises as they are in the repository, by name, with or without their private part. */
  h5p: ReadonlyMap<string, XmlElement>;
  /** Whether answers count that the exercise service has sent and the book does not show. */
  private: boolean;
  /** By the ids of their exercises, the solutions that the authors wrote, of which a style may show only some. */
  written?: ReadonlyMap<string, XmlElement>;
}

type Body = Omit<Question, "id" | "title">;
const ofType = (type: string) => (element: XmlElement) => typeOf(element) === type;
const COUNTS = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen".split(" ");

/** The multiple-choice and true-or-false exercises whose answer is beyond doubt. */
export function questionsOf(book: PrintBook, answers: Answers): Question[] {
  const byId = new Map<string, XmlElement>();
  const exercises: [Part, XmlElement][] = [];
  for (const page of book.pages) {
    page.element.walk((element) => {
      if (element.attr("id")) byId.set(`#${element.attr("id")}`, element);
      if (/^exercise(?:-question)?$/.test(typeOf(element) ?? "")) exercises.push([page, element]);
      return element.ns === NS.xhtml;
    });
  }
  const words = wordsFor(book.language).conversion;
  return exercises.flatMap(([page, exercise]) => {
    const problem = exercise.elements().find(ofType("problem")) ?? exercise;
    const number = problem.find((part) => part.hasClass("os-number"));
    // A style moves a solution to the answer key, and links the exercise's number to it.
    const moved = byId.get((number?.name === "a" ? number : number?.parent)?.attr("href") ?? "");
    const solution = [...exercise.elements(), moved].find(
      (one) => one && /^(?:question-)?solution$/.test(typeOf(one) ?? ""),
    );
    const key = solution ?? answers.written?.get(exercise.attr("id") ?? "");
    const body =
      typeOf(exercise) === "exercise" ? key && written(problem, key, words) : embedded(exercise, solution, answers);
    // The pictures and links of a solution that the book lacks are not ready to be written.
    if (body && key !== solution && key?.find(({ name }) => name === "img" || name === "a")) body.explanation = [];
    if (!body) return [];
    const chapter = page.parent?.kind === "composite-chapter" ? page.parent.parent : page.parent;
    const title = [chapter?.title, page.title, number && plainText(number)].filter(Boolean).join(" · ");
    const stem = [...sharedText(exercise.closest(ofType("injected-exercise")) ?? exercise), ...body.stem];
    return [{ ...body, id: exercise.attr("id") ?? title, title, stem: [...stem, ...figuresOf(stem, byId)] }];
  });
}

function contentOf(part: XmlElement): XmlNode[] {
  const container = part
    .elements()
    .find((child) => /\bos-(?:problem|solution)-container\b/.test(child.attr("class") ?? ""));
  const number = leadingNumberOf(part);
  return (container ?? part).children.filter(
    (node) => !number.includes(node) && !(node.kind === "element" && isHeading(node)),
  );
}

function textOf(nodes: XmlNode[]): string {
  const text = nodes
    .map((node) => (node.kind === "element" ? ` ${plainText(node)} ` : node.kind === "text" ? node.value : ""))
    .join("");
  return text.replace(/\s+/g, " ").trim();
}

/** In CNXML, a lettered list is as often the parts of a task as choices. Only the solution can tell. */
function written(problem: XmlElement, solution: XmlElement, words: { true: string; false: string }): Body | undefined {
  const [stem, explanation] = [contentOf(problem), contentOf(solution)];
  const answer = textOf(explanation);
  const [list, second] = problem.findAll((element) => element.ns === NS.xhtml && isList(element));
  if (second || solution.find(isList)) return undefined;
  if (!list) {
    const truth = [words.true, words.false].findIndex((word) =>
      new RegExp(`^${word}(?:$|\\s*[.,;:!(—–])`, "i").test(answer),
    );
    const choices = [words.true, words.false].map((word, index) => ({
      content: [new XmlText(word)],
      isRight: index === truth,
      feedback: [],
    }));
    return truth < 0 ? undefined : { stem, choices, explanation };
  }
  const items = [...listStyleOf(list).markers.keys()];
  const plain = (text: string): string => text.toLowerCase().replace(/\.$/, "");
  const texts = items.map((item) => plain(textOf(item.children)));
  const letters = /^\(?[a-z]\)?(?:\s*,\s*\(?[a-z]\)?)*\.?$/i.test(answer)
    ? (answer.toLowerCase().match(/[a-z]/g) ?? [])
    : [];
  const [, letter = "", rest = ""] = /^\(?([a-z])[.)]\s+(.+)$/i.exec(answer) ?? [];
  const place = (one: string): number => one.toLowerCase().charCodeAt(0) - 97;
  const isLettered = /^a$/i.test(listStyleOf(list).numbering?.numerals ?? "");
  const right =
    isLettered && letters.length > 0
      ? letters.map(place)
      : [texts[place(letter)] === plain(rest) ? place(letter) : texts.indexOf(plain(answer))];
  // "a, b" may also be the answers to two parts, unless the markup says that it is a key.
  const isKey = right.length === 1 || /^\([a-z]\)(?:, \([a-z]\))+$/.test(answer);
  if (items.length < 2 || !isKey || right.some((index) => !items[index])) return undefined;
  const choices = items.map((item, index) => ({
    content: item.children,
    isRight: right.includes(index),
    feedback: [],
  }));
  return { stem: stem.flatMap((node) => without(node, list)), choices, explanation: [] };
}

function without(node: XmlNode, part: XmlElement): XmlNode[] {
  if (node === part) return [];
  if (node.kind !== "element" || !part.closest((above) => above === node)) return [node];
  return [
    node.clone().replaceChildren(node.children.flatMap((child) => without(child, part)).map((child) => child.clone())),
  ];
}

function embedded(question: XmlElement, solution: XmlElement | undefined, answers: Answers): Body | undefined {
  const exercise = question.closest(ofType("injected-exercise"));
  const isH5p = !/^https?:/.test(exercise?.attr("data-injected-from-url") ?? "https:");
  const index = exercise?.findAll(ofType("exercise-question")).indexOf(question) ?? 0;
  const original = answers.h5p
    .get(exercise?.attr("data-injected-from-nickname") ?? "")
    ?.findAll(ofType("exercise-question"))[index];
  const key = isH5p ? original : (answers.private || solution) && question;
  const [shown, keyed] = [question, key].map((one) => (one ? one.findAll(ofType("question-answer")) : []));
  if (!key || !shown || shown.length < 2 || shown.length !== keyed?.length) return undefined;
  if (!/multiple-choice|true-false/.test(key.attr("data-formats") ?? "")) return undefined;
  const part = (parent: XmlElement | undefined, type: string): XmlNode[] => parent?.find(ofType(type))?.children ?? [];
  const choices = shown.map((choice, at) => ({
    content: part(choice, "answer-content"),
    isRight: Number(keyed[at]?.attr("data-correctness")) === 1,
    feedback: isH5p || answers.private ? part(keyed[at], "answer-feedback") : [],
  }));
  const above =
    exercise?.elements().filter((child) => /^exercise-(?:context|stimulus)$/.test(typeOf(child) ?? "")) ?? [];
  const stem = [
    ...above,
    ...question.findAll((one) => /^(?:exercise-context|question-st(?:imulus|em))$/.test(typeOf(one) ?? "")),
  ];
  const explained = isH5p ? key.find(ofType("question-solution")) : solution;
  return choices.some(({ isRight }) => isRight)
    ? { stem, choices, explanation: explained ? contentOf(explained) : [] }
    : undefined;
}

/** What a book says once for several exercises, as in "Use the following information for the next two exercises". */
function sharedText(exercise: XmlElement): XmlNode[] {
  const before = (exercise.parent?.children ?? [])
    .slice(0, exercise.parent?.children.indexOf(exercise))
    .filter((node) => !isBlank(node));
  const isExercise = (node: XmlNode): boolean => node.kind === "element" && /exercise$/.test(typeOf(node) ?? "");
  const end = before.findLastIndex((node) => !isExercise(node)) + 1;
  const text = before
    .slice(before.slice(0, end).findLastIndex(isExercise) + 1, end)
    .filter((node) => node.kind !== "element" || !isHeading(node));
  const [said, count = ""] =
    /\b(?:next|following) (?:(\w+) )?(?:exercise|question|problem)s?\b/i.exec(textOf(text)) ?? [];
  const reach =
    Number(count) || COUNTS.indexOf(count.toLowerCase()) + 1 || (said?.endsWith("s") ? Number.POSITIVE_INFINITY : 1);
  return said && before.length - end < reach ? text : [];
}

/** The figures and tables that a question refers to, since it is read apart from its page. */
function figuresOf(stem: XmlNode[], byId: ReadonlyMap<string, XmlElement>): XmlElement[] {
  const elements = stem.filter((node) => node.kind === "element");
  const targets = elements
    .flatMap((one) => one.findAll(({ name }) => name === "a"))
    .flatMap((link) => byId.get(link.attr("href") ?? "") ?? []);
  const has = (target: XmlElement): boolean =>
    elements.some((one) => [one, ...one.findAll(() => true)].some((part) => part.attr("id") === target.attr("id")));
  const wanted = targets.filter((target) => /^(?:figure|table)$/.test(target.name) && !has(target));
  return [
    ...new Set(
      wanted.map((target) =>
        /\bos-(?:figure|table)\b/.test(target.parent?.attr("class") ?? "") ? (target.parent ?? target) : target,
      ),
    ),
  ];
}

/** The solutions of a book that no style has touched yet, by the ids of their exercises. */
export function writtenSolutions(assembled: XmlElement): Map<string, XmlElement> {
  const solutions = assembled.findAll(
    (element) => typeOf(element) === "solution" && element.parent?.attr("id") !== undefined,
  );
  return new Map(solutions.toReversed().map((solution) => [solution.parent?.attr("id") ?? "", solution]));
}
