import { PUBLICATION_FILE } from "../../../schemas/publication.ts";
import type { Report } from "../../diagnostics/index.ts";
import { publicationOf, readPublications } from "../../source/publication/index.ts";
import { CONTAINER_FILE } from "../../source/repository/index.ts";
import { escapeAttribute as escaped, NS, type Position } from "../../xml/index.ts";
import { styleReader } from "../authoring/styles.ts";
import type { Composition } from "./composition.ts";
import type { Edition } from "./file.ts";
import { composedId } from "./links.ts";
import type { Chosen } from "./selection.ts";
import type { Home } from "./sources.ts";

export const ATTRIBUTION_PAGE = "attribution";
const MAX_COPYRIGHT = 2000;

export interface Frame {
  uuid: string;
  language: string;
  style: string;
  licence: { name: string; url: string };
  entries: Chosen[];
  hasAttribution: boolean;
}

/** A line of a generated file, and the place in the edition's file that it comes from. */
type Line = [text: string, at: Position];

/** Writes the list of books and the collection. */
export function composeFrame(edition: Edition, frame: Frame, composition: Composition): void {
  const { slug, name, data } = edition;
  const write = (path: string, lines: Line[]): void =>
    composition.write(path, `${lines.map(([text]) => text).join("\n")}\n`, {
      file: name,
      copy: name,
      lines: lines.map(([, { line, column }]) => [line, column]),
    });
  const top = edition.at([]);
  const md = (field: string, text: string, attributes = ""): string =>
    `<md:${field}${attributes}>${escaped(text.replace(/\s+/g, " "))}</md:${field}>`;
  const list = (entries: Chosen[]): Line[] =>
    entries.flatMap((entry): Line[] =>
      "entries" in entry
        ? [
            [`<subcollection>${md("title", entry.title)}<content>`, entry.at],
            ...list(entry.entries),
            ["</content></subcollection>", entry.at],
          ]
        : [[`<module document="${escaped(composedId(entry.home, entry.id))}"/>`, entry.at]],
    );
  const authors = data.authors ?? [];
  const people = authors.map((author, index) => `<md:person userid="a${index}">${md("fullname", author)}</md:person>`);
  const role = md("role", authors.map((_, index) => `a${index}`).join(" "), ' type="author"');
  const file = `collections/${slug}.collection.xml`;
  write(CONTAINER_FILE, [
    [`<container xmlns="${NS.container}" version="1">`, top],
    [
      `<book slug="${escaped(slug)}" style="${escaped(frame.style)}" href="../${escaped(file)}"/>`,
      edition.at(["style"]),
    ],
    ["</container>", top],
  ]);
  write(file, [
    [`<collection xmlns="${NS.collxml}" xmlns:md="${NS.mdml}"><metadata>`, top],
    [md("title", String(data.title)) + (data.subtitle ? md("subtitle", data.subtitle) : ""), edition.at(["title"])],
    [md("slug", slug) + md("uuid", frame.uuid), edition.at(["slug"])],
    [md("language", frame.language), edition.at(["language"])],
    [md("license", frame.licence.name, ` url="${escaped(frame.licence.url)}"`), edition.at(["license"])],
    [
      people.length > 0 ? `<md:actors>${people.join("")}</md:actors><md:roles>${role}</md:roles>` : "",
      edition.at(["authors"]),
    ],
    ["</metadata><content>", top],
    ...list(frame.entries),
    [frame.hasAttribution ? `<module document="${ATTRIBUTION_PAGE}"/>` : "", edition.at(["sources"])],
    ["</content></collection>", top],
  ]);
}

/** The attribution opens the copyright notice, whose first line every format shows. */
export function composePublication(
  slug: string,
  own: Home,
  line: (room: number) => string,
  composition: Composition,
  report: Report,
): void {
  const stated = styleReader(own.repository)(PUBLICATION_FILE);
  const publication = stated ? publicationOf(readPublications(stated, report), slug) : {};
  const { copyright: ownNotice = "" } = publication;
  const copyright = [line(MAX_COPYRIGHT - ownNotice.length - 1), ownNotice].filter(Boolean).join("\n");
  composition.write(PUBLICATION_FILE, JSON.stringify({ ...publication, ...(copyright && { copyright }) }));
}
