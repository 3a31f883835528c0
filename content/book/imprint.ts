import type { Publishing } from "../../schemas/hand-offs/publishing.ts";
import type { Publication } from "../../schemas/publication.ts";
import type { Language } from "../languages/index.ts";
import type { Credits } from "./credits.ts";
import { describePicture, type Picture } from "./pictures.ts";

/** For a book of whose publisher nothing is known. */
export const NO_PUBLISHING: Publishing = { openstax: false, pageUrl: "", publication: {}, words: {}, brand: {} };

/** What a title page and a copyright page say, in the book's language. Each is empty where nothing is known. */
export interface Imprint {
  /** A line for the editors, and one for the translators. */
  contributors: string[];
  /** The publisher, the edition and the year on one line. */
  published: string;
  /** Its paragraphs. */
  copyright: string[];
  /** A line for each format that has an ISBN. */
  isbns: string[];
}

export function imprintOf({ people }: Credits, publication: Publication, words: Language["book"]): Imprint {
  const { publisher, edition, year, copyright, isbn = {} } = publication;
  const by = (word: string, names: string[]): string[] => (names.length > 0 ? [`${word} ${names.join(", ")}`] : []);
  const formats: Record<string, string> = { print: words.printed, site: words.online };
  return {
    contributors: [...by(words.editedBy, people.editors), ...by(words.translatedBy, people.translators)],
    published: [publisher, edition, year].filter(Boolean).join(" · "),
    copyright: copyright?.trim() ? copyright.trim().split(/\s*\n\s*/) : by(year ? `© ${year}` : "©", people.holders),
    isbns: Object.entries(isbn).map(
      ([format, number]) => `ISBN ${number} (${formats[format] ?? format.toUpperCase()})`,
    ),
  };
}

/** The web archive names a Creative Commons licence without its version, which the licence asks a copy to state. */
export function licenceWithVersion({ name, url }: { name: string; url: string }): string {
  const version = /^https?:\/\/(?:www\.)?creativecommons\.org\/(?:licenses|publicdomain)\/[a-z+-]+\/(\d\.\d)/.exec(
    url,
  )?.[1];
  if (!name || !version || name.includes(version)) return name;
  return name.replace(/( License)?$/, ` ${version}$1`);
}

/** A folder outside git has no date, and is stamped with the start of 1970. */
export function hasDate({ revised }: { revised: string }): boolean {
  return Date.parse(revised) > 0;
}

export function logoOf({ logo }: Publishing["brand"]): Picture | undefined {
  const facts = logo && { ...logo, original_name: "logo", mime_type: logo.type };
  return facts && describePicture("logo", facts, () => Buffer.from(facts.base64, "base64"));
}
