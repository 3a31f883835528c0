import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, quote, selectOutermost } from "../engine/dom.ts";

const isTitle = ofType("document-title");

/** Puts the text of the printed page's running head after each title, for a style sheet to move into the margin. */
export function addRunningHeads(baking: Baking): void {
  for (const { kind, element, titleNumber: number, pages } of baking.divisions) {
    if (kind === "appendix") addHeads(element, ["appendix-right", "appendix-left"], number);
    if (kind !== "chapter") continue;
    addHeads(element, ["chapter"], number);
    for (const page of pages) addHeads(page.element, ["module"], page.number ?? number);
    for (const page of selectOutermost(element, ".os-eoc")) addHeads(page, ["eoc-right", "eoc-left"], number);
  }
  for (const page of baking.body.elements().filter((each) => each.hasClass("os-eob"))) {
    addHeads(page, ["eob-right", "eob-left"], undefined);
  }
}

function addHeads(owner: XmlElement, sides: string[], number: string | undefined): void {
  const title = selectOutermost(owner, ofType("metadata", "document-title")).find(isTitle);
  const text = title?.elements().find((part) => part.hasClass("os-text"));
  if (!title || !text) return;
  title.after(sides.map((side) => h("p", { class: `folio-${side}` }, number && `${number} • `, quote(text.children))));
}
