import type { GeneratedPage } from "../../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isBlank, matcher, select } from "../engine/dom.ts";
import type { Division } from "../engine/structure.ts";
import { chapterAreas } from "./collect.ts";

const isCitation = matcher("a[data-type=cite]");

/** Replaces the reference inside each citation by a number, and lists the references by chapter. */
export function collectCitations(baking: Baking, spec: GeneratedPage): XmlElement[] {
  const references = new Map<Division, XmlElement[]>();
  for (const chapter of baking.chapters) {
    const notes: XmlElement[] = [];
    for (const citation of select(chapter.element, isCitation)) {
      const note = childOfType(citation, "note");
      if (!note) continue;
      note.remove();
      notes.push(note.prepend(h("span", { class: "os-reference-number" }, `${notes.length + 1}. `)));
      citation.append(h("sup", { class: "os-citation-number" }, notes.length));
      if (separate(baking, citation)) {
        citation.setAttr("aria-label", baking.text("%{reference_link_desc}", { reference: String(notes.length) }));
      }
    }
    if (notes.length > 0) references.set(chapter, notes);
  }
  return chapterAreas(baking, spec, references);
}

/** Parts a citation from one right before it, and says whether there was one. */
function separate(baking: Baking, citation: XmlElement): boolean {
  const separator = baking.style.citations?.separator;
  const siblings = citation.parent?.children ?? [];
  const previous = siblings.slice(0, siblings.indexOf(citation)).findLast((node) => !isBlank(node));
  if (!separator || previous?.kind !== "element" || !isCitation(previous)) return false;
  previous.after(h("span", { class: "os-reference-link-separator" }, h("sup", {}, separator)));
  return true;
}

/** Numbers each chapter's citations, and the endnotes that link back to them. */
export function numberEndnotes(baking: Baking): void {
  if (!baking.style.citations?.endnotes) return;
  for (const chapter of baking.chapters) {
    const links = select(chapter.element, "a");
    const backLinks = new Map(links.map((link) => [link.attr("href"), link]));
    for (const [index, citation] of links.filter(isCitation).entries()) {
      for (const placeholder of select(citation, ".delete-me")) placeholder.remove();
      citation.prepend(h("sup", { class: "os-end-note-number" }, index + 1));
      separate(baking, citation);
      backLinks.get(`#${citation.attr("id")}`)?.replaceChildren(h("span", {}, `${index + 1}. `));
    }
  }
}
