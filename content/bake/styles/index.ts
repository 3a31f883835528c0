import { basename } from "node:path";
import { type Recipe, recipe } from "../recipes/index.ts";
import { BASE, DUMMY, houseConfig, houseConfigNames, OPENSTAX } from "./config/house.ts";
import { type Locate, loadConfig, type ResolveStyle } from "./config/load.ts";
import { recipeOf } from "./run.ts";

export type { StyleConfig } from "../../../schemas/style/index.ts";

/** The styles that come with Nisaba. */
export const styleNames: readonly string[] = [
  ...houseConfigNames().filter((name) => name !== BASE && name !== OPENSTAX),
  DUMMY,
].sort();

export function findStyle(name: string): Recipe | undefined {
  if (name === DUMMY) return recipe({ name, bake() {} });
  const config = houseConfig(name);
  return config && recipeOf(name, config);
}

/** The recipe for a parsed config. `file` is named in errors, and `resolve` finds the configs that it can extend. */
export async function styleFromConfig(
  data: unknown,
  file: string,
  resolve?: ResolveStyle,
  locate: Locate = () => ({ file }),
): Promise<Recipe> {
  return recipeOf(basename(file).replace(/\.\w+$/, ""), await loadConfig(data, locate, resolve));
}
