import { h, type XmlElement } from "../../../xml/index.ts";
import { without } from "../attributes.ts";
import type { Handler } from "../state.ts";

/** More blank lines or spaces than a page holds. */
const MAX_REPEATS = 200;
const NO_EFFECT = without("effect");

/** An element that has the same name in XHTML. */
export const plain: Handler = (node, state) => state.make(node.name, node).append(state.all(node));

export const typedSpan: Handler = (node, state) =>
  state.make("span", node, { "data-type": node.name }).append(state.all(node));

export const emphasis: Handler = (node, state) => {
  const effect = node.attr("effect");
  const make = (name: string, own?: Record<string, string>): XmlElement =>
    state.make(name, node, own, NO_EFFECT).append(state.all(node));
  switch (effect) {
    case "italics":
    case "italic":
      return make("em", { "data-effect": "italics" });
    case "underline":
      return make("u", { "data-effect": effect });
    case "double-underline":
      return make("u", { "data-type": "emphasis", "data-effect": effect });
    case "smallcaps":
    case "normal":
      return make("span", { "data-type": "emphasis", class: effect, "data-effect": effect });
    default:
      return make("strong");
  }
};

export const newline: Handler = (node, state) => {
  const name = node.attr("effect") === "underline" ? "hr" : "br";
  const lines = Array.from({ length: countOf(node) }, () => h(name));
  return [state.make("span", node, { "data-type": "newline" }).append(lines), state.all(node)];
};

export const space: Handler = (node, state) => [
  state.make("span", node, { "data-type": "space" }).append(" ".repeat(countOf(node))),
  state.all(node),
];

function countOf(node: XmlElement): number {
  const count = Number.parseInt(node.attr("count") ?? "1", 10);
  return count >= 0 ? Math.min(count, MAX_REPEATS) : 1;
}
