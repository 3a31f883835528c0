import { extname } from "node:path";
import { readIfFile } from "../content/bake/loading/disk.ts";
import { recipesOfFile } from "../content/bake/loading/style.ts";
import type { Recipe } from "../content/bake/recipes/index.ts";
import { findStyle, styleNames } from "../content/bake/styles/index.ts";
import { UsageError } from "../support/errors.ts";

/** A house style by its name, or the style in a file. */
export async function recipesNamed(style: string): Promise<Recipe[]> {
  const known = findStyle(style);
  if (known) return [known];
  if (extname(style)) return recipesInFile(style);
  throw new UsageError(`There is no style "${style}". Give a file, or one of these: ${styleNames.join(", ")}.`);
}

export function recipesInFile(file: string): Promise<Recipe[]> {
  if (!readIfFile(file)) throw new UsageError(`There is no file ${file}.`);
  return recipesOfFile(file, { read: readIfFile });
}
