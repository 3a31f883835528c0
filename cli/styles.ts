import { extname } from "node:path";
import { readIfFile } from "../content/bake/loading/disk.ts";
import { ownFile, styleFiles } from "../content/bake/loading/own-style.ts";
import { recipesOfFile } from "../content/bake/loading/style.ts";
import type { Recipe } from "../content/bake/recipes/index.ts";
import { findStyle, styleNames } from "../content/bake/styles/index.ts";
import { UsageError } from "../support/errors.ts";

/** A style of the repository in the current folder, which a build too takes before a house style of that name. */
export function recipesOfOwnStyle(style: string): Promise<Recipe[]> | undefined {
  const file = extname(style) ? undefined : ownFile(style, styleFiles(readIfFile));
  return file === undefined ? undefined : recipesInFile(file);
}

/** A house style by its name, or the style in a file. */
export async function recipesNamed(style: string): Promise<Recipe[]> {
  const known = findStyle(style);
  if (known) return [known];
  if (extname(style)) return recipesInFile(style);
  const own = recipesOfOwnStyle(style);
  if (own) return own;
  throw new UsageError(`There is no style "${style}". Give a file, or one of these: ${styleNames.join(", ")}.`);
}

export function recipesInFile(file: string): Promise<Recipe[]> {
  if (!readIfFile(file)) throw new UsageError(`There is no file ${file}.`);
  return recipesOfFile(file, { read: readIfFile });
}
