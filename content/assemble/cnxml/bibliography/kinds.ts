import { type Content, h } from "../../../xml/index.ts";
import type { Words } from "../state.ts";
import type { Fields } from "./fields.ts";

/** The sentences of a reference that follow its authors and its date. */
type Kind = (fields: Fields, words: Words) => Content[];

const book: Kind = (f, words) => [
  [italic(f.take("title")), details(f, words)],
  editors(f, words),
  f.take("series"),
  f.take("howpublished"),
  ...imprint(f),
];

const article: Kind = (f) => {
  const [volume, number] = [f.take("volume"), f.take("number")];
  const issue = (volume || number) && [italic(volume), number && `(${number})`];
  return [f.take("title"), joined(", ", italic(f.take("journal")), issue, pageRange(f))];
};

const partOfBook: Kind = (f, words) => {
  const title = f.take("title");
  const whole = joined(", ", editors(f, words), italic(f.take("booktitle")));
  return [[title], [whole && [`${words.in} `, whole], details(f, words)], f.take("series"), ...imprint(f)];
};

function issuedBy(body: string, usualType: keyof Words): Kind {
  return (f, words) => {
    const number = f.take("number");
    const type = joined(" ", f.take("type") || words[usualType], number && `${words.number} ${number}`);
    return [italic(f.take("title")), type, joined(": ", f.take("address"), f.take(body))];
  };
}

const KINDS = new Map<string, Kind>([
  ["article", article],
  ["book", book],
  ["booklet", (f) => [italic(f.take("title")), joined(": ", f.take("address"), f.take("howpublished"))]],
  ["manual", book],
  ["techreport", issuedBy("institution", "technicalReport")],
  ["mastersthesis", issuedBy("school", "mastersThesis")],
  ["phdthesis", issuedBy("school", "phdThesis")],
  ["inbook", book],
  ["incollection", partOfBook],
  ["proceedings", book],
  ["inproceedings", partOfBook],
  ["conference", partOfBook],
  ["unpublished", (f, words) => [italic(f.take("title")), words.unpublished]],
  ["misc", book],
]);

/** "Authors. (Year). *Title*. Address: Publisher." for a book, and the like for each other kind. */
export function sentencesFor(kind: string, fields: Fields, words: Words): Content[] {
  const format = KINDS.get(kind) ?? book;
  const names = fields.take("author") || (format !== partOfBook && editors(fields, words));
  const date = [fields.take("year"), fields.take("month")].filter(Boolean).join(", ");
  const [title, ...others] = format(fields, words);
  // A work that nobody signed is known by its title.
  return names ? [names, date && `(${date})`, title, ...others] : [title, date && `(${date})`, ...others];
}

function editors(f: Fields, words: Words): string {
  const names = f.take("editor");
  return names && `${names} (${words.editor})`;
}

/** " (2nd ed., Vol. 3, pp. 10–12)" */
function details(f: Fields, words: Words): Content {
  const labelled = (label: string, value: string): string => value && `${label} ${value}`;
  const [edition, type, chapter, pages] = [f.take("edition"), f.take("type"), f.take("chapter"), pageRange(f)];
  const parts = joined(
    ", ",
    /^$|\b(?:ed|edn|edition|edición|wyd|wydanie)\b/i.test(edition) ? edition : `${edition} ${words.edition}`,
    labelled(words.volume, f.take("volume")),
    labelled(words.number, f.take("number")),
    chapter ? labelled(type || words.chapter, chapter) : type,
    labelled(/[–,]/.test(pages) ? words.pages : words.page, pages),
  );
  return parts && [" (", parts, ")"];
}

function imprint(f: Fields): Content[] {
  const [organization, publisher] = [f.take("organization"), f.take("publisher")];
  return [publisher && organization, joined(": ", f.take("address"), publisher || organization)];
}

function pageRange(f: Fields): string {
  return f.take("pages").replace(/(?<=\d) ?-{1,3} ?(?=\d)/g, "–");
}

function italic(text: string): Content {
  return text && h("em", { "data-effect": "italics" }, text);
}

function joined(separator: string, ...parts: Content[]): Content {
  const present = parts.filter(Boolean);
  return present.length > 0 && present.map((part, index) => [index > 0 && separator, part]);
}
