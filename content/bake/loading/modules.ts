import { createRequire, isBuiltin } from "node:module";
import { posix, resolve } from "node:path";
import { runInThisContext } from "node:vm";
import { transform } from "sucrase";
import { messageOf } from "../../../support/errors.ts";
import { BookError } from "../../diagnostics/index.ts";
import { codeFrame } from "../../xml/index.ts";
import * as nisaba from "../library.ts";
import { RecipeError } from "../recipes/errors.ts";
import { failureOf, recipeSources } from "../recipes/oven/failure.ts";
import { invalidRecipe } from "../recipes/problems.ts";
import { parseConfig, type StyleFiles, textOf } from "./files.ts";

type Module = { exports: Record<string, unknown> };
type Body = (module: Module, exports: unknown, require: (name: string) => unknown) => unknown;

/**
 * Runs a TypeScript or JavaScript file and those that it imports, and returns its exports. Nothing is installed
 * beside a book, so "nisaba" is the running library. Types are stripped in place, which keeps every line's number.
 */
export async function importRecipe(entry: string, files: StyleFiles): Promise<Module["exports"]> {
  const modules = new Map<string, Module>();
  const start = (file: string, mayAwait: boolean): { module: Module; done: unknown } => {
    const module = { exports: {} };
    modules.set(file, module);
    const body = compile(file, textOf(file, files), mayAwait);
    return { module, done: body(module, module.exports, (name) => load(name, file)) };
  };
  const load = (name: string, from: string): unknown => {
    if (name === "nisaba") return nisaba;
    if (!name.startsWith(".")) return loadPackage(name, from, files);
    const file = candidates(posix.join(posix.dirname(from), name)).find((path) => files.read(path) !== undefined);
    if (!file)
      throw new RecipeError(`There is no file "${name}" to import${files.folder ? ` in ${files.folder}/` : ""}.`);
    if (/\.(?:json|ya?ml)$/.test(file)) return parseConfig(file, files);
    return (modules.get(file) ?? start(file, false).module).exports;
  };
  try {
    const { module, done } = start(entry, true);
    await done;
    return module.exports;
  } catch (error) {
    throw failureOf(error);
  }
}

function candidates(path: string): string[] {
  return [path, path.replace(/\.(m?)js$/, ".$1ts"), `${path}.ts`, `${path}.js`, `${path}/index.ts`, `${path}/index.js`];
}

function loadPackage(name: string, from: string, files: StyleFiles): unknown {
  if (isBuiltin(name) || !files.folder) return createRequire(resolve(from))(name);
  throw new RecipeError(
    `"${name}" cannot be imported. A book's recipe has "nisaba", Node's modules and its own files.`,
  );
}

function compile(file: string, source: string, mayAwait: boolean): Body {
  recipeSources.set(file, source);
  try {
    const { code } = transform(source, { transforms: ["typescript", "imports"], disableESTransforms: true });
    const wrapped = `(${mayAwait ? "async " : ""}function (module, exports, require) {\n${code.replace(/^#!/, "//")}\n})`;
    return runInThisContext(wrapped, { filename: file, lineOffset: -1 });
  } catch (error) {
    const [, reason = messageOf(error), row, column = "1"] = /^(.*) \((\d+):(\d+)\)$/s.exec(messageOf(error)) ?? [];
    const line = Number(row ?? (error instanceof Error && /^.*:(\d+)\n/.exec(error.stack ?? "")?.[1])) || 1;
    const place = { file, line, column: Number(column) };
    const diagnostic = invalidRecipe(place, { reason: `The recipe has a syntax error: ${reason}.` });
    throw new BookError({ ...diagnostic, frame: codeFrame(source, line, place.column) });
  }
}
