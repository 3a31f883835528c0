import { posix } from "node:path";
import { BookError, type Report } from "../../diagnostics/index.ts";
import { invalidRecipe, recipesNotAllowed, unknownStyle } from "../recipes/problems.ts";
import type { Recipe } from "../recipes/recipe.ts";
import { findStyle, styleFromConfig, styleNames } from "../styles/index.ts";
import type { StyleFiles } from "./files.ts";
import { configArguments, isConfig, ownFile, styleFiles } from "./own-style.ts";

export { STYLES_FOLDER } from "./own-style.ts";

export interface StyleSearch {
  /** Reads a file of the repository, by its path from the root. It is asked only for files under `styles/`. */
  read: StyleFiles["read"];
  /** Whether code from the repository may run. */
  allowRecipes: boolean;
  report: Report;
}

/** The recipes of the style that `books.xml` names: the repository's own, else a house style, else `default`. */
export async function recipesOfStyle(style: string, { read, allowRecipes, report }: StyleSearch): Promise<Recipe[]> {
  const files = styleFiles(read);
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
  if (isConfig(file)) return [await styleFromConfig(...configArguments(file, files))];
  const { importRecipe } = await import("./modules.ts");
  const name = posix.basename(file, posix.extname(file));
  return [(await importRecipe(file, files)).default].flat().map((exported): Recipe => {
    if (typeof exported === "function") return { name, bake: (book) => exported(book) };
    if (isRecipe(exported)) return exported.name && exported.name !== "recipe" ? exported : { ...exported, name };
    const hint = "End it with: export default recipe((book) => { … });";
    throw new BookError(invalidRecipe({ file }, { reason: "The file's default export is not a recipe.", hint }));
  });
}

function isRecipe(value: unknown): value is Recipe {
  return typeof value === "object" && value !== null && "bake" in value && typeof value.bake === "function";
}
