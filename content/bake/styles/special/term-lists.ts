import { h } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, select } from "../engine/dom.ts";

/** Sets commas between the items of each section's running list of key terms. */
export function separateKeyTerms({ body }: Baking): void {
  for (const list of select(body, "section.key-terms span[data-type=list]")) {
    for (const item of list.elements().filter(ofType("item")).slice(0, -1)) {
      item.after(h("span", { class: "os-divider" }, ","));
    }
  }
}
