import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import { type Renames, without } from "../attributes.ts";
import { type Handler, isBlank, isCnxml, type State, titleOf } from "../state.ts";

const NUMBER_STYLES = new Map([
  ["arabic", "1"],
  ["upper-alpha", "A"],
  ["lower-alpha", "a"],
  ["upper-roman", "I"],
  ["lower-roman", "i"],
]);
const RENAMES: Renames = { ...without("list-type", "number-style"), "start-value": "start" };

export const list: Handler = (node, state) => {
  const title = titleOf(node);
  if (!title) return bareList(node, state, RENAMES);
  const wrapper = h(isInline(node) ? "span" : "div", { "data-type": "list", id: node.attr("id") });
  return state.mark(wrapper, node).append(state.one(title), bareList(node, state, { ...RENAMES, id: null }, title));
};

export const item: Handler = (node, state) => {
  if (isInline(node.parent)) return state.make("span", node, { "data-type": "item" }).append(state.all(node));
  return state.make("li", node).append(state.flow(node));
};

function bareList(node: XmlElement, state: State, renames: Renames, title?: XmlElement): Content {
  const kind = kindOf(node);
  if (isInline(node)) {
    const own = { "data-type": "list", "data-list-type": kind };
    return state.make("span", node, own, renames).append(state.all(node, title));
  }
  const own = {
    type: kind === "enumerated" && NUMBER_STYLES.get(node.attr("number-style") ?? ""),
    "data-labeled-item": kind === "labeled-item" && "true",
  };
  const items = node.children.map(
    (child) =>
      child !== title &&
      (isBlank(child) || isCnxml(child, "item", "label") || child.kind === "instruction"
        ? state.one(child)
        : h("li", {}, state.one(child))),
  );
  return state.make(kind === "enumerated" ? "ol" : "ul", node, own, renames).append(items);
}

function kindOf(node: XmlElement): string {
  return node.attr("list-type") ?? "bulleted";
}

function isInline(list: XmlElement | undefined): boolean {
  return list?.attr("display") === "inline";
}
