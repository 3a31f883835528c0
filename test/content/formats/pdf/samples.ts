import type { TestContext } from "vitest";
import type { BookSource } from "../../../../content/book/index.ts";
import { makePdf, type PdfOptions } from "../../../../content/formats/pdf/index.ts";
import { parseXml } from "../../../../content/xml/index.ts";
import type { Diagnostic } from "../../../../schemas/diagnostic.ts";
import { readPdf } from "../../../support/pdf.ts";

/** The sheet on which page 1 is, after the cover, the title and the contents. */
export const FIRST = 7;

export interface Sample extends PdfOptions {
  language?: string;
  title?: string;
  cover?: string;
  pictures?: Record<string, { data: string | Uint8Array; type?: string; width?: number; height?: number }>;
}

export const math = (content: string, attributes = "") =>
  `<math xmlns="http://www.w3.org/1998/Math/MathML" ${attributes}>${content}</math>`;

export const titled = (number: string, title: string) =>
  `<span class="os-number">${number}</span><span class="os-divider"> </span><span class="os-text">${title}</span>`;

export const page = (id: string, title: string, content: string) =>
  `<div data-type="page" id="${id}"><h2 data-type="document-title">${title}</h2>${content}</div>`;

export const chapter = (number: number, title: string, ...pages: string[]) =>
  `<div data-type="chapter"><h1 data-type="document-title"><span class="os-part-text">Chapter </span>${titled(`${number}`, title)}</h1>${pages.join("")}</div>`;

export const call = (id: string, number: number) => `<a role="doc-noteref" href="#${id}">${number}</a>`;

export const footnote = (id: string, number: number, text: string) =>
  `<aside role="doc-footnote" id="${id}"><div data-type="footnote-number">${number}</div>${text}</aside>`;

export const filler = (paragraphs: number) =>
  `<p>${"The tide comes in and the tide goes out again. ".repeat(10)}</p>`.repeat(paragraphs);

/** A baked book of these chapters or pages. Anything else is put into a page. */
export function sourceOf(content: string, sample: Sample = {}): BookSource {
  const { language = "en", title = "Tides", pictures = {}, cover } = sample;
  const body = /^<div data-type="(unit|chapter|page)"/.test(content) ? content : page("only", "Shore", content);
  const license = { url: "https://creativecommons.org/licenses/by/4.0/", name: "CC BY 4.0" };
  const tree = { id: "book", slug: "tides", contents: [{ id: "only@", slug: "shore" }] };
  const revised = "2024-05-17T09:30:00+00:00";
  const resources = Object.entries(pictures).map(([name, { type = "image/png", width = 4, height = 3 }]) => [
    name,
    { original_name: name, mime_type: type, width, height },
  ]);
  return {
    root: parseXml(`<html xmlns="http://www.w3.org/1999/xhtml"><body>${body}</body></html>`, "tides.xhtml"),
    metadata: { id: "book", slug: "tides", title, language, version: "abc1234", revised, license, tree },
    resources: Object.fromEntries(resources),
    readResource: (name) => Buffer.from(pictures[name].data),
    cover,
    pageUrl: "https://books.example/{book}/pages/{page}",
  };
}

export async function typeset(context: TestContext, content: string, sample: Sample = {}) {
  const diagnostics: Diagnostic[] = [];
  const made = await makePdf(sourceOf(content, sample), sample, (diagnostic) => diagnostics.push(diagnostic));
  return { ...made, diagnostics, pdf: readPdf(context, made.bytes) };
}
