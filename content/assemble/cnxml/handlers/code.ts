import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import { ifHidden, without } from "../attributes.ts";
import { type Handler, isCnxml, isInside, type State, titleOf } from "../state.ts";

const RUNS_OF_TEXT = "title name emphasis term link cite foreign span sub sup code preformat footnote meaning".split(
  " ",
);

export const code: Handler = (node, state) => (isInline(node) ? inline(node, state) : listing(node, state));

export const preformat: Handler = (node, state) =>
  node.attr("display") === "inline" ? inline(node, state) : listing(node, state);

function isInline(node: XmlElement): boolean {
  const display = node.attr("display");
  if (display === "block") return isCnxml(node.parent, "item") && !titleOf(node);
  return display === "inline" || isCnxml(node.parent, ...RUNS_OF_TEXT) || isInside(node, "para", "item");
}

function inline(node: XmlElement, state: State): Content {
  return state.make("code", node, { "data-type": "code" }).append(state.all(node));
}

function listing(node: XmlElement, state: State): Content {
  const [title, caption] = [titleOf(node), node.child("caption")];
  if (!title && !caption) return state.make("pre", node, { "data-type": "code" }).append(state.all(node));
  const wrapper = state
    .mark(h("div", { "data-type": "code", id: node.attr("id"), ...ifHidden(node) }), node)
    .append(state.one(title));
  const pre = state.make("pre", node, {}, without("id")).append(state.all(node, title, caption));
  return wrapper.append(pre, state.one(caption));
}
