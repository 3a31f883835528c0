import { posix } from "node:path";
import { BookError, type Report } from "../../diagnostics/index.ts";
import { findStyle, styleFromConfig, styleNames } from "../../styles/index.ts";
import type { Position } from "../../xml/index.ts";
import { invalidRecipe, recipesNotAllowed, unknownStyle } from "../problems.ts";
import type { Recipe } from "../recipe.ts";
import { locateKey, parseConfig, type StyleFiles } from "./files.ts";

/** Where a book repository keeps styles of its own. */
export const STYLES_FOLDER = "styles";

const CONFIGS = [".yaml", ".yml", ".json"];
const PROGRAMS = [".ts", ".mts", ".js", ".mjs"];

export interface StyleSearch {
  /** Reads a file of the repository, by its path from the root. It is asked only for files under `styles/`. */
  read: StyleFiles["read"];
  /** Whether code from the repository may run. */
  allowRecipes: boolean;
  report: Report;
}

/** The recipes of the style that `books.xml` names: the repository's own, else a house style, else `default`. */
export async function recipesOfStyle(style: string, { read, allowRecipes, report }: StyleSearch): Promise<Recipe[]> {
  const files: StyleFiles = {
    folder: STYLES_FOLDER,
    read: (path) => (posix.normalize(path).startsWith(`${STYLES_FOLDER}/`) ? read(posix.normalize(path)) : undefined),
  };
  const file = ownFile(style, files);
  if (file) {
    if (!isConfig(file) && !allowRecipes) throw new BookError(recipesNotAllowed({ file }, style));
    return recipesOfFile(file, files);
  }
  const known = findStyle(style);
  if (!known) report(unknownStyle({ file: "META-INF/books.xml" }, { style, known: [...styleNames] }));
  return [known ?? findStyle("default") ?? []].flat();
}

/** The recipes of a config, or of a program whose default export is a recipe, a function or a list of them. */
export async function recipesOfFile(file: string, files: StyleFiles): Promise<Recipe[]> {
  if (isConfig(file)) return [await recipeOfConfig(file, files)];
  const { importRecipe } = await import("./modules.ts");
  const name = posix.basename(file, posix.extname(file));
  return [(await importRecipe(file, files)).default].flat().map((exported): Recipe => {
    if (typeof exported === "function") return { name, bake: (book) => exported(book) };
    if (isRecipe(exported)) return exported.name && exported.name !== "recipe" ? exported : { ...exported, name };
    const hint = "End it with: export default recipe((book) => { … });";
    throw new BookError(invalidRecipe({ file }, { reason: "The file's default export is not a recipe.", hint }));
  });
}

function recipeOfConfig(file: string, files: StyleFiles): Promise<Recipe> {
  const chain = [file];
  const sibling = (name: string): unknown => {
    const paths = CONFIGS.map((extension) => posix.join(posix.dirname(file), name + extension));
    const path = paths.find((each) => each !== posix.normalize(file) && files.read(each) !== undefined);
    if (path) chain.push(path);
    return path && parseConfig(path, files);
  };
  // A fault may lie in a config that this one extends: the one that has most of the path to it.
  const locate = (keys: readonly string[]): Position =>
    chain.map((each) => locateKey(each, files, keys)).reduce((a, b) => (b.depth > a.depth ? b : a)).position;
  return styleFromConfig(parseConfig(file, files), file, sibling, locate);
}

function ownFile(style: string, files: StyleFiles): string | undefined {
  const path = posix.join(STYLES_FOLDER, style.replace(/^(?:\.\.?\/)?styles\//, ""));
  const extensions = [...CONFIGS, ...PROGRAMS];
  const paths = extensions.includes(posix.extname(path))
    ? [path]
    : [path, `${path}/index`].flatMap((stem) => extensions.map((extension) => stem + extension));
  const [file, rival] = paths.filter((each) => files.read(each) !== undefined);
  if (!rival) return file;
  const reason = `Both ${file} and ${rival} are the style "${style}".`;
  throw new BookError(invalidRecipe({ file: rival }, { reason, hint: "Rename or delete one of them." }));
}

function isConfig(file: string): boolean {
  return CONFIGS.includes(posix.extname(file).toLowerCase());
}

function isRecipe(value: unknown): value is Recipe {
  return typeof value === "object" && value !== null && "bake" in value && typeof value.bake === "function";
}
