import type { GeneratedPage } from "../../../../schemas/style/index.ts";
import { type Content, h, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isPage, ofType, quote } from "../engine/dom.ts";

/** The end of a section, of a chapter, or of the book. */
export type End = "eos" | "eoc" | "eob";

export interface Frame {
  end: End;
  name: string;
  key: string;
  title: XmlNode[];
  /** The heading's level. */
  level: number;
}

export const nameOf = (spec: GeneratedPage): string => spec.name ?? spec.collect ?? spec.kind ?? "collection";

export function titleOf(baking: Baking, spec: GeneratedPage, end: End, number?: string): XmlNode[] | undefined {
  const name = nameOf(spec);
  const byKind = { index: "index.main", solutions: end === "eob" ? "answer_key_title" : "eoc.solutions" };
  const keys = [
    spec.kind === "index" || spec.kind === "solutions" ? byKind[spec.kind] : "",
    `eoc.${name}`,
    `eob.${name}`,
  ];
  const key = keys.find((each) => each && baking.label(each) !== undefined);
  const text = spec.title ?? (key && `%{${key}}`);
  return text === undefined ? undefined : baking.fill(text, { number });
}

/** A generated page carries the book's metadata under its own title. */
function metadataFor(baking: Baking, title: XmlNode[]): XmlElement {
  const own = ofType("document-title", "cnx-archive-uri", "description");
  const shared = childOfType(baking.body, "metadata")?.elements() ?? [];
  const copies = shared.filter((element) => !own(element)).map((element) => element.clone());
  const metadata = h(
    "div",
    { "data-type": "metadata", style: "display: none;" },
    h("h1", { "data-type": "document-title", itemprop: "name" }, oneLine(title)),
    copies,
  );
  metadata.walk((element) => element.setAttr("id", undefined));
  return metadata;
}

function frame(baking: Baking, type: string | undefined, { end, name, key, title, level }: Frame): XmlElement {
  const isChild = type === "composite-page" && level === 3;
  const heading = h(`h${level}`, { "data-type": isChild ? "title" : "document-title" });
  if (end === "eoc" && !isChild) heading.setAttr("data-rex-keep", "true");
  const element = h(
    "div",
    { class: `os-${end} os-${name}-container`, "data-type": type, "data-uuid-key": key },
    (type || oneLine(title)) && heading.append(baking.render(baking.style.titles?.unnumbered, { title })),
    type && metadataFor(baking, title),
  );
  baking.targets.set(element, { title: quote(title) });
  return element;
}

export function createPage(baking: Baking, options: Frame, content: Content): XmlElement {
  if (options.end === "eos") return frame(baking, undefined, options).append(content);
  return frame(baking, "composite-page", options).setAttr("data-book-content", "true").append(content);
}

export function createGroup(baking: Baking, options: Frame, pages: XmlElement[]): XmlElement {
  return frame(baking, "composite-chapter", options).append(pages);
}

/** Gives generated pages and groups their ids, in the order of the book. */
export function identifyGeneratedPages({ body }: Baking): void {
  const counts = { page: 0, chapter: 0 };
  body.walk((element) => {
    if (ofType("composite-page")(element)) element.setAttr("id", `composite-page-${++counts.page}`);
    if (ofType("composite-chapter")(element)) {
      childOfType(element, "document-title")?.setAttr("id", `composite-chapter-${++counts.chapter}`);
    }
    return !isPage(element);
  });
}
