import { Book, type BookOptions, Oven, type Recipe, recipe } from "nisaba";

export const xhtml = (body: string, language = "en") =>
  `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:m="http://www.w3.org/1998/Math/MathML" lang="${language}"><head><title>Sample</title></head><body>${body}</body></html>`;

export const bookOf = (body: string, options: BookOptions = {}) => new Book(xhtml(body), options);

export const chapter = (...pages: string[]) => `<div data-type="chapter">${pages.join("")}</div>`;

export const page = (id: string, content: string) => `<div data-type="page" id="${id}">${content}</div>`;

export const ids = (elements: Iterable<{ id: string | undefined }>) => [...elements].map(({ id }) => id).join(" ");

/** The book after a recipe and the finishing that follows it. */
export async function baked(body: string, bake: Recipe["bake"] = () => {}, options: BookOptions = {}) {
  return (await new Oven().bake(bookOf(body, options), recipe(bake))).document;
}
