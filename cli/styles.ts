import { extname } from "node:path";
import type { Recipe } from "../content/recipes/index.ts";
import { readIfFile } from "../content/recipes/loading/disk.ts";
import { recipesOfFile } from "../content/recipes/loading/style.ts";
import { findStyle, styleNames } from "../content/styles/index.ts";
import { UsageError } from "../schemas/errors.ts";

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
