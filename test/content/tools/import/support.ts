import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { checkRepository } from "../../../../content/source/checks/index.ts";
import { overlaySource, Repository } from "../../../../content/source/repository/index.ts";
import { type ImportOptions, importFiles } from "../../../../content/tools/import/index.ts";
import { innerXml, NS } from "../../../../content/xml/index.ts";
import { tempFolder } from "../../../support/folders.ts";

/** Imports those of the files that are manuscripts into a new book. `found` is what the checks then say. */
export async function imported(files: Record<string, string | Uint8Array>, options: ImportOptions = {}) {
  const folder = tempFolder(files);
  const paths = Object.keys(files).filter((name) => /\.(md|docx?)$/.test(name));
  const result = await importFiles(
    paths.map((name) => join(folder, name)),
    overlaySource(new Map()),
    options,
  );
  const repository = new Repository(overlaySource(result.files));
  const collection = repository.collection(repository.books[0]);
  const titles = (entries) =>
    entries.map((entry) =>
      entry.kind === "page" ? repository.readPage(entry.id).title : { [entry.title]: titles(entry.entries) },
    );
  const pages = collection.pages.map(({ id }) => repository.readPage(id).root.child("content"));
  return {
    ...result,
    pages,
    contents: titles(collection.entries),
    /** Without ids, namespaces and indentation. */
    markup: pages
      .map((content) => innerXml(content, { context: NS.cnxml }).replace(/ (id|xmlns)="[^"]*"|\n *(?=<|$)/g, ""))
      .join("\n"),
    said: result.diagnostics.map(({ line, frame, message }) => `${line ?? frame?.split(/[,:]/)[0]}: ${message}`),
    found: checkRepository(repository).diagnostics,
  };
}

const OFFICE = "http://schemas.openxmlformats.org";
const NAMESPACES = `xmlns:w="${OFFICE}/wordprocessingml/2006/main" xmlns:m="${OFFICE}/officeDocument/2006/math" xmlns:r="${OFFICE}/officeDocument/2006/relationships" xmlns:a="${OFFICE}/drawingml/2006/main"`;

export const run = (text: string, properties = "") =>
  `<w:r><w:rPr>${properties}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
export const p = (content: string, properties = "") =>
  `<w:p><w:pPr>${properties}</w:pPr>${content.startsWith("<") ? content : run(content)}</w:p>`;

export function docx(body: string[], parts: Record<string, string> = {}, files: Record<string, Uint8Array> = {}) {
  const all = { ...parts, document: `<w:body>${body.join("")}</w:body>` };
  const xml = Object.entries(all).map(([name, inner]) => [
    `word/${name}.xml`,
    strToU8(`<w:${name} ${NAMESPACES}>${inner}</w:${name}>`),
  ]);
  const relationships = Object.keys(files).map((name) => `<Relationship Id="${name}" Type="image" Target="${name}"/>`);
  return zipSync({
    ...Object.fromEntries([...xml, ...Object.entries(files).map(([name, data]) => [`word/${name}`, data])]),
    "word/_rels/document.xml.rels": strToU8(`<Relationships>${relationships.join("")}</Relationships>`),
  });
}
