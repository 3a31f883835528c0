import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import { type Handler, isBlank, isCnxml } from "../state.ts";

/** Baking gathers the definitions, and gives them a title in the book's language. */
export const glossary: Handler = (node, state) =>
  state
    .make("div", node, { "data-type": "glossary" })
    .append(h("h3", { "data-type": "glossary-title" }, "Glossary"), state.flow(node));

/** A `dl` holds only terms and meanings, so an example goes into the meaning that it follows. */
export const definition: Handler = (node, state) =>
  state.thenFootnotes(() => {
    const dl = state.make("dl", node);
    let dd: XmlElement | undefined;
    for (const child of node.children) {
      if (isBlank(child) || isCnxml(child, "term", "meaning", "seealso", "label")) {
        dl.append(state.one(child));
        if (isCnxml(child, "meaning")) dd = dl.children.at(-1) as XmlElement;
      } else {
        if (!dd) dl.append(h("dd"));
        dd ??= dl.children.at(-1) as XmlElement;
        dd.append(state.one(child));
      }
    }
    return dl;
  });

export const meaning: Handler = (node, state) => {
  const meanings = node.parent?.elements("meaning").filter((other) => !other.children.every(isBlank)) ?? [];
  const number = meanings.length > 1 ? meanings.indexOf(node) + 1 : 0;
  const content = node.children.map((child) => [state.one(child), isCnxml(child, "title", "name") && " "]);
  const mark = number > 0 && [h("span", { "data-type": "meaning-number" }, `${number}.`), " "];
  const name = node.attr("name")?.trim();
  return state.make("dd", node).append(mark, name && [h("span", { "data-type": "title" }, name), " "], content);
};

export const seeAlso: Handler = (node, state) => {
  const entries = node.children.filter((child) => !isBlank(child) && !isCnxml(child, "label"));
  const listed = entries.map((entry, index): Content => [index > 0 && ", ", state.one(entry)]);
  const label = node.child("label")?.text() ?? `${state.words.seeAlso}:`;
  return state.make("dd", node, { "data-type": "seealso" }).append(label, " ", listed).setAttr("data-label", undefined);
};
