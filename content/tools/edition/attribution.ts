import { uuid5 } from "../../../support/uuid.ts";
import { licenceName } from "../../assemble/licence.ts";
import { webAddress } from "../../book/addresses.ts";
import { imprintOf, licenceWithVersion } from "../../book/imprint.ts";
import type { Report } from "../../diagnostics/index.ts";
import { type Language, wordsFor } from "../../languages/index.ts";
import { type Content, createElement, NS, serialize, type XmlElement } from "../../xml/index.ts";
import type { Edition } from "./file.ts";
import { incompleteAttribution } from "./problems.ts";
import type { Taken } from "./selection.ts";
import type { Source } from "./sources.ts";

/** What the licences ask an adaptation to say of one source. */
export interface Attribution {
  title: string;
  authors: string[];
  copyright: string[];
  licence: Linked;
  /** Those of single pages, where they differ. */
  otherLicences: Linked[];
  address: string | undefined;
  permission: string | undefined;
  commit: string | undefined;
  taken: Taken[];
}

interface Linked {
  name: string;
  url: string;
}

export function namedLicence(url: string, text = ""): Linked {
  return { url, name: licenceWithVersion({ name: licenceName({ url, text }), url }) };
}

export function attributionOf(
  source: Source,
  { taken, pageLicences }: { taken: Taken[]; pageLicences: string[] },
  edition: Edition,
  report: Report,
): Attribution {
  const { name, stated, main, commit } = source;
  const { collection, credits, publication } = main;
  const named = [
    stated.authors,
    credits.people.authors,
    credits.people.editors,
    credits.people.holders,
    [publication.publisher ?? (main.openstax ? "OpenStax" : "")],
  ];
  const authors = named.find((names) => names?.some(Boolean)) ?? [];
  const [pageUrl, [first]] = [stated.pageUrl ?? main.pageUrl, main.slugs.values()];
  const address =
    stated.address ??
    (pageUrl && first ? webAddress(pageUrl, main.book.slug, first) : /^https?:\/\/\S+$/.exec(stated.repository)?.[0]);
  const at = edition.at(["sources", name]);
  if (authors.length === 0) report(incompleteAttribution(at, { name, lacks: "authors", key: "authors" }));
  if (!address) report(incompleteAttribution(at, { name, lacks: "address", key: "address" }));
  return {
    ...{ title: collection.title, authors, address, taken, commit, permission: stated.permission },
    copyright: imprintOf(credits, publication, wordsFor(collection.language).book).copyright,
    licence: namedLicence(collection.license.url, collection.license.text),
    otherLicences: pageLicences.map((url) => namedLicence(url)),
  };
}

/** One line for title pages, footers and first slides, as full as fits into `room` characters. */
export function attributionLine(all: Attribution[], { attribution: words }: Language, room: number): string {
  const few = (names: string[]): string => (names.length > 3 ? `${names[0]} et al.` : names.join(", "));
  const forms: ((one: Attribution) => (string | undefined)[])[] = [
    ({ authors, licence, address }) => [authors.join(", "), licence.name, address],
    ({ authors, licence, address }) => [few(authors), licence.name, address],
    ({ authors }) => [few(authors)],
  ];
  const lines = forms.map(
    (form) =>
      `${words.adaptedFrom} ${all.map((one) => [`“${one.title}”`, ...form(one)].filter(Boolean).join(", ")).join("; ")}`,
  );
  return lines.find(({ length }) => length <= room) ?? `${words.adaptedFrom}: ${words.title}`;
}

/** The CNXML of the edition's last page. */
export function attributionPage(all: Attribution[], licence: Linked, editionUuid: string, language: Language): string {
  const { attribution: words, book } = language;
  let count = 0;
  const make = (name: string, ...content: Content[]): XmlElement => createElement(NS.cnxml, name, {}, content);
  const block = (name: string, ...content: Content[]): XmlElement =>
    make(name, content).setAttr("id", `credit-${++count}`);
  const link = ({ name, url }: Linked): Content =>
    /^https?:/.test(url) ? make("link", name).setAttr("url", url) : name;
  const fact = (label: string, value: Content): Content => value && block("para", `${label}: `, value);
  const section = (one: Attribution): XmlElement =>
    block(
      "section",
      make("title", one.title),
      fact(words.authors, one.authors.join(", ")),
      one.copyright.map((line) => block("para", line)),
      [one.licence, ...one.otherLicences].map((each) => fact(book.license, link(each))),
      fact(words.permission, one.permission),
      fact(words.address, one.address && link({ name: one.address, url: one.address })),
      fact(book.version, one.commit?.slice(0, 7)),
      block(
        "list",
        make("title", words.parts),
        one.taken.map(({ part, less }) => make("item", part, less && ` (${words.without} ${less})`)),
      ),
    );
  return serialize(
    make(
      "document",
      make("title", words.title),
      make("metadata", createElement(NS.mdml, "uuid", {}, uuid5(editionUuid, "attribution"))),
      make(
        "content",
        block("para", words.notice),
        block("para", `${book.licensedUnder} `, link(licence), "."),
        all.map(section),
      ),
    ),
  );
}
