import { h, NS, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { ifHidden, without } from "../attributes.ts";
import { replacedExercise } from "../problems.ts";
import { type Handler, isCnxml, isInside, titleOf } from "../state.ts";
import { embeddedExercise, isEmbedding, LINK_ATTRIBUTES, leadsSomewhere, linkAround } from "./links.ts";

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
  const own = { "data-type": "note", "data-has-label": labelled && "true", ...ifHidden(node) };
  const element = state.make("div", node, own, without("display")).append(state.flow(node));
  return labelled ? element : element.setAttr("data-label", node.attr("type"));
};

/** An embedded exercise is a whole one, with its own solution, so it takes the place of the exercise round its link. */
export const exercise: Handler = (node, state) => {
  const links: XmlElement[] = [];
  node.walk((inner) => {
    if (isEmbedding(inner)) links.push(inner);
    return inner.ns === NS.cnxml && inner.name !== "exercise";
  });
  if (links.length === 0) return block(node, state);
  const lost = textBeside(node, links).replace(/\s+/g, " ").trim();
  if (/[\p{L}\p{N}]/u.test(lost)) state.report(replacedExercise(node, { text: lost }));
  return links.map((link, index) => embeddedExercise(link, state)?.setAttr("id", (index > 0 ? link : node).attr("id")));
};

function textBeside(node: XmlNode, links: readonly XmlNode[]): string {
  if (node.kind !== "element") return node.kind === "text" ? node.value : "";
  return links.includes(node) ? "" : node.children.map((child) => textBeside(child, links)).join(" ");
}

export const quote: Handler = (node, state) => {
  const inline = isInside(node, "para") || node.attr("display") === "inline";
  const element = state.make(inline ? "q" : "blockquote", node, {}, LINK_ATTRIBUTES);
  element.append(inline ? state.all(node) : state.flow(node));
  if (!leadsSomewhere(node)) return element;
  const source = linkAround(node, state, { "data-type": !inline && "quote-source" }, `(${state.words.source})`);
  return inline ? [element, " ", source] : element.append(" ", source);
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

/** A box, such as a note or a solution, starts its own count. */
function depthOf(section: XmlElement | undefined): number {
  return isCnxml(section, "section") ? depthOf(section.parent) + 1 : 0;
}
