import type { FetchedExercises } from "../../../schemas/hand-offs/exercises.ts";
import { assembleBook } from "../../assemble/index.ts";
import { overlaySource, Repository } from "../../source/repository/index.ts";
import { escapeText, NS, type XmlElement } from "../../xml/index.ts";
import { type Feature, QUESTION_NAME } from "./features.ts";

const TITLES = { preface: "Preface", introduction: "Introduction", section: "Clouds", appendix: "Records" };
type PageKind = keyof typeof TITLES;

const uuid = (number: number): string => `00000000-0000-4000-8000-${String(number).padStart(12, "0")}`;
const uuidOf = (kind: PageKind): string => uuid(Object.keys(TITLES).indexOf(kind) + 1);

export const pageIdOf = ({ on = "section" }: Feature): string => `page_${uuidOf(on)}`;

const QUESTION = {
  id: 1,
  stem_html: "Which cloud brings thunder?",
  answers: [
    { content_html: "Cirrus", correctness: "0.0" },
    { content_html: "Cumulonimbus", correctness: "1.0" },
  ],
};
const FETCHED: FetchedExercises = {
  [`nickname:${QUESTION_NAME}`]: {
    url: "",
    pictures: {},
    reply: { items: [{ questions: [QUESTION] }] },
  },
};

function pageOf(kind: PageKind, feature: Feature): string {
  const { content = "", abstract = "", after = "" } = kind === (feature.on ?? "section") ? feature : {};
  return `<document xmlns="${NS.cnxml}" xmlns:m="${NS.mathml}" xmlns:md="${NS.mdml}"${kind === "section" ? "" : ` class="${kind}"`}>
    <title>${TITLES[kind]}</title>
    <metadata><md:uuid>${uuidOf(kind)}</md:uuid><md:abstract>${abstract}</md:abstract></metadata>
    <content>${content}</content>${after}
  </document>`;
}

function collectionOf(language: string): string {
  const page = (kind: PageKind) => `<module document="${kind}"/>`;
  const group = (title: string, content: string) =>
    `<subcollection><md:title>${title}</md:title><content>${content}</content></subcollection>`;
  return `<collection xmlns="${NS.collxml}" xmlns:md="${NS.mdml}">
    <metadata>
      <md:title>Weather</md:title><md:language>${escapeText(language)}</md:language><md:uuid>${uuid(0)}</md:uuid>
      <md:license url="https://creativecommons.org/licenses/by/4.0/">CC BY</md:license>
    </metadata>
    <content>${page("preface")}${group("The Air", group("The Sky", page("introduction") + page("section")))}${page("appendix")}</content>
  </collection>`;
}

/** A book that holds one feature and nothing else, assembled as a build would. */
export function assembleSample(feature: Feature, language: string): Promise<XmlElement> {
  const files = new Map([
    ["META-INF/books.xml", `<container xmlns="${NS.container}"><book slug="sample" href="../sample.xml"/></container>`],
    ["sample.xml", collectionOf(language)],
  ]);
  for (const kind of Object.keys(TITLES) as PageKind[]) files.set(`modules/${kind}/index.cnxml`, pageOf(kind, feature));
  const repository = new Repository(overlaySource(files));
  const [book] = repository.books;
  if (!book) throw new Error("The sample repository has no book.");
  return assembleBook(repository, book, { fetched: FETCHED, report: () => {} });
}
