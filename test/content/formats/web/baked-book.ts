import { bakedMetadata } from "../../../../content/book/metadata.ts";
import { outlineOf } from "../../../../content/book/outline.ts";
import { parseXml } from "../../../../content/xml/index.ts";
import { uuidOf } from "../../../support/books.ts";

export const REVISED = "2024-05-17T09:30:00+00:00";

const metadata = (title, more = "") =>
  `<div data-type="metadata"><h1 data-type="document-title">${title}</h1>${more}</div>`;
const value = (type, text) => `<span data-type="${type}" data-value="${text}"/>`;
const label = (title, number) =>
  `${number ? `<span class="os-number">${number}</span><span class="os-divider"> </span>` : ""}<span class="os-text">${title}</span>`;

/** The id that an author's id has in the whole book. */
export const auto = (name, id) => `auto_${uuidOf(name)}_${id}`;

export function page(name, title, content = "", { number = "", canonical = "demo" } = {}) {
  const id = `page_${uuidOf(name)}`;
  const fields = value("canonical-book-uuid", uuidOf(canonical)) + value("cnx-archive-uri", `${uuidOf(name)}@`);
  return {
    toc: `<li data-toc-type="book-content"><a href="#${id}">${label(title, number)}</a></li>`,
    body: `<div data-type="page" id="${id}" data-sm="./modules/${name}/index.cnxml:1:1">${metadata(title, fields)}${content}</div>`,
  };
}

export function generated(id, title, content = "", attributes = `data-uuid-key="${id}"`) {
  return {
    toc: `<li><a href="#${id}">${label(title)}</a></li>`,
    body: `<div data-type="composite-page" id="${id}" ${attributes}>${metadata(title)}${content}</div>`,
  };
}

export function group(type, number, title, parts) {
  const id = `${type}${number}`;
  const numbered = label(title, number && `<span class="os-part-text">Part </span>${number}`);
  return {
    toc: `<li><a href="#${type === "unit" ? "" : id}">${numbered}</a><ol>${parts.map((part) => part.toc).join("")}</ol></li>`,
    body: `<div data-type="${type}">${metadata(title)}<h1 id="${id}">${title}</h1>${parts.map((part) => part.body).join("")}</div>`,
  };
}

export function bakedBook(parts, slug = "demo") {
  const fields = value("revised", REVISED) + value("slug", slug) + value("cnx-archive-uri", `${uuidOf(slug)}@abc1234`);
  return parseXml(
    `<html xmlns="http://www.w3.org/1999/xhtml" lang="en"><head/><body>${metadata("Salt &amp; Light", fields)}
<nav id="toc"><ol>${parts.map((part) => part.toc).join("")}</ol></nav>${parts.map((part) => part.body).join("")}</body></html>`,
  );
}

export function metadataOf(html, diagnostics = []) {
  return bakedMetadata(outlineOf(html), {}, (diagnostic) => diagnostics.push(diagnostic));
}
