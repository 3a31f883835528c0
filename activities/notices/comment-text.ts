import type { Review } from "../../schemas/review.ts";
import { codeSpan, inLink } from "./text.ts";

const PROBLEMS_SHOWN = 20;
/** GitHub takes 65,536 characters. */
const LONGEST_BYTES = 60_000;

const HEADINGS: Record<Review["state"], string> = {
  running: "Nisaba is building this request",
  completed: "Nisaba has built this request",
  failed: "Nisaba could not build this request",
  cancelled: "Nisaba's build of this request was cancelled",
  closed: "This request is closed, and its preview has been removed",
};

function link(text: string, url: string | undefined): string {
  return url ? `[${text}](${inLink(url)})` : text;
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** The comment, in Markdown. No line begins with a book's text, which GitLab could take for a command. */
export function commentText(review: Review): string {
  const { state, commit, buildUrl, fork, previews, failure, problems } = review;
  const facts = [`Commit ${codeSpan(commit.slice(0, 7))}`, link("Build and logs", buildUrl)];
  const lines = [
    `### ${HEADINGS[state]}`,
    "",
    facts.join(" · "),
    ...(fork && state !== "closed"
      ? ["", "It comes from a fork, so it is built without secrets or its own recipes."]
      : []),
    ...(failure && !problems.some(({ severity }) => severity === "error") ? ["", `Reason: ${codeSpan(failure)}`] : []),
    ...section(
      "Preview",
      previews.map(({ book, url }) => `- ${link(codeSpan(book), url)}`),
    ),
    ...section("Problems", problemLines(review)),
    ...section("What changes for a reader", changeLines(review)),
  ];
  let room = LONGEST_BYTES;
  const fitting = lines.filter((line) => {
    room -= Buffer.byteLength(line) + 1;
    return room >= 0;
  });
  return [...fitting, ...(room < 0 ? ["", "The rest is too long for a comment."] : [])].join("\n");
}

function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", `#### ${title}`, "", ...lines] : [];
}

function problemLines({ problems, oldWarnings, changes }: Review): string[] {
  // Until the comparison is there, nobody knows which warnings the request brought.
  const wanted = changes === "waiting" ? problems.filter(({ severity }) => severity === "error") : problems;
  const lines = wanted.slice(0, PROBLEMS_SHOWN).map(({ severity, file, line, message, hint, url }) => {
    const place = file ? ` in ${link(codeSpan(line ? `${file}:${line}` : file), url)}` : "";
    const advice = hint ? ` Hint: ${codeSpan(hint)}` : "";
    return `- ${severity === "error" ? "**Error**" : "Warning"}${place}: ${codeSpan(message)}${advice}`;
  });
  const more = wanted.length - lines.length;
  return [
    ...lines,
    ...(more > 0 ? [`- The build's page has ${count(more, "more problem")}.`] : []),
    ...(oldWarnings > 0 ? [`- Not listed: ${count(oldWarnings, "warning")} that the books had before.`] : []),
  ];
}

function changeLines({ changes }: Review): string[] {
  if (!changes) return [];
  if (changes === "waiting") return ["The commit that this request started from is being built, to compare with."];
  if (changes === "no base") return ["The commit that this request started from could not be found or built."];
  const { base, books, reportUrl } = changes;
  return [
    `Compared with ${codeSpan(base.slice(0, 7))}. ${reportUrl ? link("See each change in its place.", reportUrl) : ""}`,
    "",
    ...books.flatMap(({ title, lines }) => [`- ${codeSpan(title)}`, ...lines.map((line) => `  - ${line}`)]),
  ];
}
