import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import type { Handler, State } from "../state.ts";
import { Fields } from "./fields.ts";
import { sentencesFor } from "./kinds.ts";

/** A BibTeXML `bib:file`, as a numbered list of references. */
export const bibliography: Handler = (node, state) => {
  const entries = node.elements("entry").map((entry) => reference(entry, state));
  if (entries.length === 0) return undefined;
  const section = state.make("section", node, { "data-type": "bibliography", "data-depth": 1 });
  return section.append(h("h3", { "data-type": "title" }, state.words.references), h("ol", {}, entries));
};

function reference(entry: XmlElement, state: State): XmlElement {
  const [work = entry] = entry.elements();
  const fields = new Fields(work);
  const sentences = [...sentencesFor(work.name, fields, state.words), ...fields.rest()];
  const written = sentences.map((sentence) => h("span", {}, sentence)).filter((span) => span.text() !== "");
  const content = written.map((span, index): Content => {
    const ended = /[.?!]["'’”]?$/.test(span.text());
    return [index > 0 && " ", span.takeChildren(), !ended && "."];
  });
  return state.make("li", entry, { "data-type": "bib-entry", "data-kind": work.name }).append(content);
}
