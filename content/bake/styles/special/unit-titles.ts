import type { Baking } from "../engine/baking.ts";
import { titleElementOf } from "../engine/structure.ts";

/** Leaves a unit's number in the table of contents, and takes it out of the unit's own title. */
export function numberUnitsInContentsOnly({ units }: Baking): void {
  for (const title of units.map(({ element }) => titleElementOf(element))) {
    const words = title?.elements().find((part) => part.hasClass("os-text"));
    if (words) title?.replaceChildren(words.takeChildren());
  }
}
