import { readFile, writeFile } from "node:fs/promises";
import type { Diagnostic } from "../../../diagnostics/index.ts";
import { Book, type BookOptions } from "../book.ts";
import { addPictureSizes, describeLinks, fillEmptyLinks, linkBareUrls, orderHeadings } from "../directions/index.ts";
import { surveyOf } from "../directions/survey.ts";
import type { Document } from "../document.ts";
import type { Recipe } from "../recipe.ts";
import type { SearchProfile } from "../search/finder.ts";
import { failureOf } from "./failure.ts";
import { Inventory } from "./inventory.ts";

export interface OvenOptions {
  /** Measures every search. */
  profile?: boolean;
  /** Reports a book's repeated ids and links that lead nowhere, as errors if a recipe made them. */
  check?: boolean;
}

export interface Timings {
  /** All in seconds. `read` and `write` are 0 unless a file was baked. */
  read: number;
  recipes: { name: string; seconds: number }[];
  finish: number;
  write: number;
  total: number;
}

export interface Baked<Target extends Document = Book> {
  document: Target;
  diagnostics: Diagnostic[];
  timings: Timings;
  /** With the option `profile`, each selector's cost, the slowest first. */
  searches: SearchProfile[];
}

type Recipes<Target extends Document> = Recipe<Target> | readonly Recipe<Target>[];

export interface FileOrder<Target extends Document> extends BookOptions {
  input: string;
  output: string;
  recipes: Recipes<Target>;
}

/** Runs recipes on a document in turn. A book is then finished: see "After every recipe" in the docs. */
export class Oven {
  constructor(private readonly options: OvenOptions = {}) {}

  /** Changes the document in place. A recipe that throws gives a `BookError`. */
  async bake<Target extends Document>(document: Target, recipes: Recipes<Target>): Promise<Baked<Target>> {
    const began = performance.now();
    const list = [recipes].flat();
    const book = document instanceof Book ? document : undefined;
    const finishes = list.every((recipe) => recipe.finish !== false);
    const inventory = book && (finishes || this.options.check) ? new Inventory(book) : undefined;
    const profile = this.options.profile ? new Map<string, SearchProfile>() : undefined;
    const timings: Timings = { read: 0, recipes: [], finish: 0, write: 0, total: 0 };
    document.finder.profile = profile;
    for (const recipe of list) {
      const started = performance.now();
      await run(recipe, document);
      timings.recipes.push({ name: recipe.name, seconds: secondsSince(started) });
    }
    document.finder.profile = undefined;
    const baked = performance.now();
    if (book && inventory && finishes) await run({ name: "finish", bake: () => finish(book, inventory) }, book);
    if (this.options.check) for (const fault of inventory?.faults() ?? []) document.report(fault);
    Object.assign(timings, { finish: secondsSince(baked), total: secondsSince(began) });
    const searches = [...(profile?.values() ?? [])].sort((a, b) => b.seconds - a.seconds);
    return { document, diagnostics: document.diagnostics, timings, searches };
  }

  /** Bakes a file as a book, or as the kind of document given. */
  bakeFile(order: FileOrder<Book>): Promise<Baked>;
  bakeFile(order: FileOrder<Document>, as: typeof Document): Promise<Baked<Document>>;
  async bakeFile(order: FileOrder<Document>, as: typeof Document = Book): Promise<Baked<Document>> {
    const { input, output, recipes, ...options } = order;
    const began = performance.now();
    const document = new as(await readFile(input), { file: input, ...options });
    const read = secondsSince(began);
    const baked = await this.bake(document, recipes);
    const done = performance.now();
    await writeFile(output, document.toFile());
    return { ...baked, timings: { ...baked.timings, read, write: secondsSince(done), total: secondsSince(began) } };
  }
}

async function run<Target extends Document>(recipe: Recipe<Target>, document: Target): Promise<void> {
  const limit = Error.stackTraceLimit;
  // The recipe's own line must stay on the stack, however deep in the library an error is thrown.
  Error.stackTraceLimit = Math.max(limit, 60);
  try {
    document.focus.resume();
    document.finder.configure(recipe.selectors, recipe.cacheSearches ?? false);
    if (recipe.labels) document.labels.extend(recipe.labels);
    await recipe.bake(document);
  } catch (error) {
    throw failureOf(error, document.focus.element);
  } finally {
    Error.stackTraceLimit = limit;
    document.finder.configure(undefined, false);
  }
}

function finish(book: Book, inventory: Inventory): void {
  const { raw } = book.root;
  if (raw.attr("lang")) raw.setAttr("xml:lang", raw.attr("lang"));
  linkBareUrls(book);
  const survey = surveyOf(book);
  orderHeadings(book, survey);
  inventory.redirectLinks(survey);
  fillEmptyLinks(book, survey);
  describeLinks(book, survey);
  if (book.wantsPictureSizes) addPictureSizes(book, survey);
}

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}
