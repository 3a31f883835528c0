import type { StyleConfig } from "../../../schemas/style/index.ts";
import { type Recipe, recipe } from "../recipes/index.ts";
import { Baking } from "./engine/baking.ts";
import { PHASES } from "./phases.ts";
import { SPECIAL_DIRECTIONS } from "./special/index.ts";

const configs = new WeakMap<Recipe, StyleConfig>();

/** The config that a recipe carries out, if it was made from one. */
export const configOf = (made: Recipe): StyleConfig | undefined => configs.get(made);

/** The recipe that carries out a config whose `extends` has been followed. */
export function recipeOf(name: string, style: StyleConfig): Recipe {
  const special = (style.directions ?? []).flatMap((direction) => SPECIAL_DIRECTIONS[direction] ?? []);
  const made = recipe({
    name,
    labels: style.labels ?? {},
    bake(book) {
      const baking = new Baking(book, style);
      for (const [phase, directions] of Object.entries(PHASES)) {
        for (const direction of directions) direction(baking);
        for (const { after, run } of special) if (after === phase) run(baking);
      }
    },
  });
  configs.set(made, style);
  return made;
}
