import { crc32, deflateSync } from "node:zlib";
import { tempFolder } from "./folders.ts";

/** A valid UUID that follows from a name, so that a test can say which one it expects. */
export function uuidOf(name: string) {
  return `00000000-0000-4000-8000-${crc32(name).toString(16).padStart(12, "0")}`;
}

/** The CNXML of a page. `content` starts on line 9. */
export function page(id: string, content: string, { title = `Page ${id}`, after = "", className = "" } = {}) {
  return `<document xmlns="http://cnx.rice.edu/cnxml" xmlns:m="http://www.w3.org/1998/Math/MathML"${className && ` class="${className}"`}>
<title>${title}</title>
<metadata xmlns:md="http://cnx.rice.edu/mdml">
  <md:content-id>${id}</md:content-id>
  <md:title>${title.replace(/<[^>]*>/g, "")}</md:title>
  <md:uuid>${uuidOf(id)}</md:uuid>
</metadata>
<content>
${content}
</content>${after}
</document>
`;
}

/** A page's id, or a unit or chapter. */
export type Entry = string | { title: string; entries: Entry[] };

export interface BookSpec {
  slug: string;
  entries: Entry[];
  title?: string;
  style?: string;
  language?: string;
}

function entriesXml(entries: Entry[]): string {
  const lines = entries.map((entry) =>
    typeof entry === "string"
      ? `<col:module document="${entry}"/>`
      : `<col:subcollection><md:title>${entry.title}</md:title>\n${entriesXml(entry.entries)}</col:subcollection>`,
  );
  return `<col:content>\n${lines.join("\n")}\n</col:content>`;
}

export function collection({ slug, entries, title = `Book ${slug}`, language = "en" }: BookSpec) {
  return `<col:collection xmlns:col="http://cnx.rice.edu/collxml" xmlns:md="http://cnx.rice.edu/mdml">
<col:metadata>
  <md:title>${title}</md:title>
  <md:language>${language}</md:language>
  <md:uuid>${uuidOf(slug)}</md:uuid>
  <md:slug>${slug}</md:slug>
  <md:license url="http://creativecommons.org/licenses/by/4.0/">Creative Commons Attribution License</md:license>
</col:metadata>
${entriesXml(entries)}
</col:collection>
`;
}

/** The files of a repository. `pages` maps each id to its CNXML. */
export function repositoryFiles(books: BookSpec[], pages: Record<string, string>): Record<string, string | Uint8Array> {
  const list = books.map(
    ({ slug, style = "default" }) =>
      `  <book slug="${slug}" style="${style}" href="../collections/${slug}.collection.xml"/>`,
  );
  return Object.fromEntries([
    [
      "META-INF/books.xml",
      `<container xmlns="https://openstax.org/namespaces/book-container" version="1">\n${list.join("\n")}\n</container>\n`,
    ],
    ...books.map((book) => [`collections/${book.slug}.collection.xml`, collection(book)]),
    ...Object.entries(pages).map(([id, cnxml]) => [`modules/${id}/index.cnxml`, cnxml]),
  ]);
}

/** A repository in a temporary folder, with one book "demo" that has these pages in one chapter. */
export function smallRepository(pages: Record<string, string>, files: Record<string, string | Uint8Array> = {}) {
  const book = { slug: "demo", entries: [{ title: "First Things", entries: Object.keys(pages) }] };
  return tempFolder({ ...repositoryFiles([book], pages), ...files });
}

/** A PNG of one shade of grey. */
export function png(width = 4, height = 3, shade = 128) {
  const number = (value: number) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([number(data.length), body, number(crc32(body))]);
  };
  const row = Buffer.alloc(width + 1, shade).fill(0, 0, 1);
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([number(width), number(height), Buffer.from([8, 0, 0, 0, 0])])),
    chunk("IDAT", deflateSync(Buffer.concat(Array(height).fill(row)))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
