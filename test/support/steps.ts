import { cpSync, existsSync, linkSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkHandOff } from "../../activities/hand-off/check.ts";
import { Files } from "../../activities/hand-off/files.ts";
import { parseXml } from "../../content/xml/index.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { PASSED_ON_FILE, type StepDeclaration, type StepParams } from "../../schemas/step.ts";
import { InputFolder } from "../../step-images/runtime/folders.ts";
import { performStep, type Secrets } from "../../step-images/runtime/step.ts";
import { matcher } from "../../support/globs.ts";
import { passOver } from "../../support/keep-going.ts";
import { listFiles, tempFolder, writeFiles } from "./folders.ts";

export const TEST_COMMIT = { version: "abc1234", date: "2024-05-17T09:30:00+00:00" };

const PARAMS: StepParams = {
  print: true,
  offline: true,
  exercisesUrl: "",
  pageUrl: "https://books.example/{book}/pages/{page}",
  allowRecipes: true,
  allowPrivateHosts: ["*"],
};

/**
 * Runs the real steps and their hand-off checks in this process, for tests of what the steps make. A step runs when
 * it is first asked for, after those that it needs. An optional input is given only if it was asked for before.
 */
export class Steps {
  readonly diagnostics: Diagnostic[] = [];
  readonly books: { slug: string; style: string }[];
  readonly folder: string;

  constructor(
    repository: string,
    private readonly options: { params?: Record<string, unknown>; secrets?: Secrets; folder?: string } = {},
  ) {
    this.folder = options.folder ?? tempFolder();
    this.books = parseXml(readFileSync(join(repository, "META-INF/books.xml")))
      .elements("book")
      .map((book) => ({ slug: book.attr("slug") ?? "", style: book.attr("style") ?? "default" }));
    if (existsSync(join(this.folder, "fetch/done"))) return;
    cpSync(repository, join(this.folder, "fetch/out/repository"), {
      recursive: true,
      filter: (path) => !path.endsWith("/.git"),
    });
    writeFiles(join(this.folder, "fetch"), { "out/commit.json": JSON.stringify(TEST_COMMIT), done: "" });
  }

  /** The step's output. Throws if the step reports an error or its hand-off is invalid. */
  async run(name: string, slug = this.books[0]?.slug): Promise<InputFolder> {
    const step = await declarationOf(name);
    const ancillary = slug?.startsWith("super--") ? { slug, style: "super" } : undefined;
    const book =
      step.scope === "book" ? (this.books.find((candidate) => candidate.slug === slug) ?? ancillary) : undefined;
    const folder = this.folderOf(step, slug);
    if (existsSync(join(folder, "done"))) return new InputFolder(join(folder, "out"));
    const params = Object.fromEntries((step.params ?? []).map((key) => [key, PARAMS[key]]));
    const task = { step: name, book, params: { ...params, ...this.options.params } };
    rmSync(folder, { recursive: true, force: true });
    writeFiles(folder, { "in/task.json": JSON.stringify(task) });
    mkdirSync(join(folder, "out"));
    await this.stage(step, book?.slug, folder);
    for (const key of Object.keys(step.folders ?? {})) {
      if (task.params[key]) cpSync(String(task.params[key]), join(folder, "in", key), { recursive: true });
    }
    const main = (await import(`../../step-images/${name}/main.ts`)).default;
    this.accept((await performStep(main, folder, this.options.secrets)).diagnostics);
    linkPassedOn(folder);
    const input = (inputName: string) => filesIn(join(folder, "in", inputName));
    this.accept(await checkHandOff(step, { book: book?.slug, output: filesIn(join(folder, "out")), input }));
    writeFiles(folder, { done: "" });
    return new InputFolder(join(folder, "out"));
  }

  private folderOf(step: StepDeclaration, slug = "") {
    return join(this.folder, step.name, step.scope === "book" ? slug : "");
  }

  private async stage(step: StepDeclaration, own: string | undefined, folder: string) {
    for (const [name, { from, files = ["**"], books = "own", optional, except }] of Object.entries(step.inputs)) {
      mkdirSync(join(folder, "in", name));
      if (optional && !existsSync(join(this.folder, from))) continue;
      for (const slug of own && books === "own" ? [own] : this.books.map((book) => book.slug)) {
        const output = await this.run(from, slug);
        const leftOut = except ? output.json(except)[own] : [];
        for (const file of output.list().filter(matcher(files, slug))) {
          if (leftOut.includes(file)) continue;
          const target = join(folder, "in", name, file);
          mkdirSync(dirname(target), { recursive: true });
          if (!existsSync(target)) linkSync(realpathSync(output.path(file)), target);
        }
      }
    }
  }

  private accept(reported: Diagnostic[]) {
    const diagnostics = this.options.params?.keepGoing ? passOver(reported) : reported;
    this.diagnostics.push(...diagnostics);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0)
      throw new Error(errors.map((e) => `${e.file}:${e.line}: ${e.message} [${e.code}]`).join("\n"));
  }
}

/** Puts a symbolic link in place of each entry of the list, which a worker takes as the same thing. */
function linkPassedOn(folder: string) {
  const list = join(folder, "out", PASSED_ON_FILE);
  for (const [file, input, inputFile] of existsSync(list) ? JSON.parse(readFileSync(list, "utf8")) : []) {
    mkdirSync(dirname(join(folder, "out", file)), { recursive: true });
    symlinkSync(join(folder, "in", input, inputFile), join(folder, "out", file));
  }
  rmSync(list, { force: true });
}

export async function declarationOf(name: string): Promise<StepDeclaration> {
  return (await import(`../../step-images/${name}/declaration.ts`)).declaration;
}

export function filesIn(folder: string) {
  return new Files(new Map(listFiles(folder).map((file) => [file, join(folder, file)])));
}
