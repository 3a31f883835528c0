import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import { ifHidden, type Renames, without } from "../attributes.ts";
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
  const wrapper = h(isInline(node) ? "span" : "div", { "data-type": "list", id: node.attr("id"), ...ifHidden(node) });
  return state.mark(wrapper, node).append(state.one(title), bareList(node, state, { ...RENAMES, id: null }, title));
};

export const item: Handler = (node, state) => {
  const inline = isInline(node.parent);
  const element = inline ? state.make("span", node, { "data-type": "item" }) : state.make("li", node);
  const label = node.child("label");
  // An attribute cannot hold a formula or a subscript.
  if (label && label.elements().length > 0) {
    const suffix =
      (node.parent && kindOf(node.parent) === "labeled-item" ? node.parent.attr("mark-suffix") : undefined) ?? ":";
    element.setAttr("data-label", undefined).append(h("strong", {}, state.all(label), suffix), " ");
  }
  return element.append(inline ? state.all(node) : state.flow(node));
};

function bareList(node: XmlElement, state: State, renames: Renames, title?: XmlElement): Content {
  const kind = kindOf(node);
  const type = kind === "enumerated" && NUMBER_STYLES.get(node.attr("number-style") ?? "");
  if (isInline(node)) {
    const own = { "data-type": "list", "data-list-type": kind, type };
    return state.make("span", node, own, renames).append(state.all(node, title));
  }
  const own = {
    type,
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
