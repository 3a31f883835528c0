import { h } from "../../../xml/index.ts";
import type { Handler } from "../state.ts";

/** Leaves a mark for baking to number. The note itself goes to the nearest place where a block may stand. */
export const footnote: Handler = (node, state) => {
  const id = node.attr("id") || state.newId("footnote");
  const aside = state.make("aside", node, { role: "doc-footnote", "epub:type": "footnote", id });
  state.footnotes.push(aside);
  aside.append(state.all(node));
  return state.mark(h("a", { href: `#${id}`, role: "doc-noteref", "epub:type": "noteref" }, "[footnote]"), node);
};
