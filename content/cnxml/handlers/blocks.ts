import { h, type XmlElement } from "../../xml/index.ts";
import { without } from "../attributes.ts";
import { type Handler, isBlank, isCnxml, isInside, titleOf } from "../state.ts";
import { embeddedExercise, LINK_ATTRIBUTES, leadsSomewhere, linkAround } from "./links.ts";

/** An element that becomes a `div` with its own name as the `data-type`. */
export const block: Handler = (node, state) =>
  state.make("div", node, { "data-type": node.name }).append(state.flow(node));

export const div: Handler = (node, state) => state.make("div", node).append(state.flow(node));

export const section: Handler = (node, state) =>
  state.make("section", node, { "data-depth": depthOf(node) }).append(state.flow(node));

export const title: Handler = (node, state) => {
  const { parent } = node;
  const make = (name: string): XmlElement => state.make(name, node, { "data-type": "title" }).append(state.all(node));
  if (isCnxml(parent, "section")) return state.thenFootnotes(() => make(`h${Math.min(6, depthOf(parent) + 2)}`));
  if (isCnxml(parent, "list"))
    return node.parent?.attr("display") === "inline" ? make("span") : state.thenFootnotes(() => make("div"));
  if (isCnxml(parent, "table")) return state.thenFootnotes(() => make("span"));
  return isInside(node, "para") || isCnxml(parent, "meaning") ? make("span") : state.thenFootnotes(() => make("div"));
};

export const note: Handler = (node, state) => {
  const labelled = node.child("label") !== undefined;
  const own = { "data-type": "note", "data-has-label": labelled && "true" };
  const element = state.make("div", node, own, without("display")).append(state.flow(node));
  return labelled ? element : element.setAttr("data-label", node.attr("type"));
};

/** An exercise that only wraps a link to an embedded one gives way to it. */
export const exercise: Handler = (node, state) => {
  const paragraph = node.child("problem")?.child("para");
  const link = paragraph?.child("link");
  const wrapped = link && [link, paragraph, paragraph?.parent].every(isOnlyContent) && embeddedExercise(link, state);
  return wrapped ? wrapped.setAttr("id", node.attr("id")) : block(node, state);
};

function isOnlyContent(node: XmlElement | undefined): boolean {
  const isEmpty = (element: XmlElement): boolean => element.children.every(isBlank) && element.name !== "link";
  const siblings = node?.parent?.children ?? [];
  return siblings.every((other) => other === node || isBlank(other) || (other.kind === "element" && isEmpty(other)));
}

export const quote: Handler = (node, state) => {
  const inline = isInside(node, "para") || node.attr("display") === "inline";
  const element = state.make(inline ? "q" : "blockquote", node, {}, LINK_ATTRIBUTES);
  element.append(inline ? state.all(node) : state.flow(node));
  const source = leadsSomewhere(node) && linkAround(node, state, { "data-type": "quote-source" }, "↗");
  return element.append(source && [" ", source]);
};

export const figure: Handler = (node, state) => {
  const [heading, caption] = [titleOf(node), node.child("caption")];
  const content = () => [state.one(heading), state.one(caption), state.all(node, heading, caption)];
  return state.make("figure", node).append(state.thenFootnotes(content));
};

export const figureCaption: Handler = (node, state) => {
  if (isCnxml(node.parent, "figure", "subfigure")) return state.make("figcaption", node).append(state.flow(node));
  return state.mark(h("span", { "data-type": "caption", id: node.attr("id") }), node).append(state.all(node));
};

function depthOf(section: XmlElement): number {
  let depth = 0;
  for (let at: XmlElement | undefined = section; at; at = at.parent) if (isCnxml(at, "section")) depth++;
  return depth;
}
