import { checkRepository } from "../../../../content/source/checks/index.ts";
import { overlaySource, Repository } from "../../../../content/source/repository/index.ts";
import { type BookSpec, page, png, repositoryFiles } from "../../../support/books.ts";

export type Files = Record<string, string | Uint8Array>;

export const COLLECTION = "collections/demo.collection.xml";
export const BOOKS = "META-INF/books.xml";
export const M1 = "modules/m1/index.cnxml";

export const inMemory = (files: Files) => new Repository(overlaySource(new Map(Object.entries(files))));
export const check = (files: Files) => checkRepository(inMemory(files)).diagnostics;

/** A sound book of two pages. `content` is that of the first, and starts on line 9. */
export function book(content = '<para id="p">Text</para>', after = "", spec: Partial<BookSpec> = {}): Files {
  const pages = { m1: page("m1", content, { after }), m2: page("m2", '<para id="second">Text</para>') };
  const entries = [{ title: "One", entries: ["m1", "m2"] }];
  return { ...repositoryFiles([{ slug: "demo", entries, ...spec }], pages), "media/lever.png": png() };
}

export function changed(files: Files, file: string, from: string | RegExp, to: string): Files {
  const text = String(files[file]).replace(from, to);
  if (text === files[file]) throw new Error(`${file} does not hold ${from}`);
  return { ...files, [file]: text };
}

export const picture = (src: string) =>
  `<media id="pic" alt="A lever"><image mime-type="image/png" src="${src}"/></media>`;
export const para = (inner: string) => `<para id="p">${inner}</para>`;
