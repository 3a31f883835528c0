import { h } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { select } from "../engine/dom.ts";

/** Makes an exercise of each item in a lab's numbered list, so that labs are numbered through the chapter. */
export function turnLabListsIntoExercises({ body }: Baking): void {
  const ids = new Set<string | undefined>();
  for (const list of select(body, "section.labs-assessments > :is(ol, ul)")) {
    if (ids.has(list.attr("id"))) list.setAttr("id", undefined);
    ids.add(list.attr("id"));
    if (list.name !== "ol") continue;
    const exercises = list.elements("li").map((item) => {
      const problem = h("div", { "data-type": "problem" }, h("span", { id: item.attr("id") }, item.takeChildren()));
      return h("div", { "data-type": "exercise" }, problem);
    });
    list.replaceChildren(exercises).rename("span");
  }
}
