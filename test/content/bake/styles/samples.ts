import { Book, type BookOptions, findStyle, Oven, styleFromConfig } from "nisaba";
import { assembleBook } from "../../../../content/assemble/index.ts";
import { Repository } from "../../../../content/source/repository/index.ts";
import { type Entry, page, repositoryFiles } from "../../../support/books.ts";
import { tempFolder } from "../../../support/folders.ts";

type PageSpec = string | { content?: string; title?: string; after?: string; className?: string };

export interface Sample extends BookOptions {
  /** The default is one chapter with every page. */
  entries?: Entry[];
}

/** Assembles pages of CNXML, and bakes them in a house style or by a config. */
export async function bake(style: string | object, pages: Record<string, PageSpec>, sample: Sample = {}) {
  const { entries = [{ title: "First Things", entries: Object.keys(pages) }], language = "en", ...options } = sample;
  const sources = Object.entries(pages).map(([id, spec]) => {
    const { content = "", ...rest } = typeof spec === "string" ? { content: spec } : spec;
    return [id, page(id, content, rest)];
  });
  const files = repositoryFiles([{ slug: "demo", entries, language }], Object.fromEntries(sources));
  const repository = new Repository(tempFolder(files));
  const root = await assembleBook(repository, repository.books[0], { report() {} });
  const recipe = typeof style === "string" ? findStyle(style) : await styleFromConfig(style, "styles/own.yaml");
  return (await new Oven({ check: true }).bake(new Book(root, options), recipe)).document;
}

export const texts = (book: Book, selector: string) =>
  book.search(selector).map((element) => element.text().replace(/\s+/g, " ").trim());

export const contents = (book: Book) => texts(book, "nav a");

export const chapters = (...pages: string[][]) => ({
  entries: pages.map((entries, index) => ({ title: `Topic ${index + 1}`, entries })),
});

let ids = 0;
const id = (given?: string) => `id="${given ?? `e${++ids}`}"`;

export const para = (content: string, name?: string) => `<para ${id(name)}>${content}</para>`;

export const link = (target: string, more = "") => `<link target-id="${target}" ${more}/>`;

export const section = (className: string, content: string, title = "Own Title") =>
  `<section ${id()} class="${className}"><title>${title}</title>${content}</section>`;

export const note = (className: string, content: string, name?: string) =>
  `<note ${id(name)} class="${className}">${content}</note>`;

export const example = (content: string, name?: string) => `<example ${id(name)}>${content}</example>`;

export const exercise = (problem: string, solution?: string, name?: string) =>
  `<exercise ${id(name)}><problem ${id()}>${para(problem)}</problem>` +
  `${solution ? `<solution ${id()}>${para(solution)}</solution>` : ""}</exercise>`;

export const media = () => `<media ${id()} alt="A square"><image src="square.png" mime-type="image/png"/></media>`;

export const figure = (name?: string, { caption = "", className = "" } = {}) =>
  `<figure ${id(name)} class="${className}">${media()}${caption && `<caption>${caption}</caption>`}</figure>`;

export const table = (attributes = id(), caption = "") =>
  `<table ${attributes} summary="One cell"><tgroup cols="1"><tbody><row><entry>cell</entry></row></tbody></tgroup>` +
  `${caption && `<caption>${caption}</caption>`}</table>`;

export const equation = (name?: string, className = "") =>
  `<equation ${id(name)} class="${className}"><m:math><m:mi>x</m:mi></m:math></equation>`;

export const glossary = (...terms: string[]) =>
  `<glossary>${terms.map((term) => `<definition ${id()}><term>${term}</term><meaning ${id()}>means</meaning></definition>`).join("")}</glossary>`;

export const terms = (...words: string[]) => para(words.map((word) => `<term>${word}</term>`).join(" "));
