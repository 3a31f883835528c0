import type { Baking } from "../engine/baking.ts";
import { select } from "../engine/dom.ts";

/** Code of the class `python` says so in `data-lang`, by which a reader colours it. */
export function markCodeLanguage({ body }: Baking): void {
  for (const code of select(body, ":is(code, pre).python")) code.setAttr("data-lang", "python");
}
