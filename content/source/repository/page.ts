import { NS, type XmlElement } from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";
import { Metadata } from "./metadata.ts";
import { type FileReference, fileReferencesOf, type LinkTarget, linkTargetOf } from "./references.ts";

export interface Link {
  element: XmlElement;
  target: LinkTarget;
}

interface PageIndex {
  ids: Map<string, XmlElement[]>;
  links: Link[];
  references: FileReference[];
}

/** A `modules/ID/index.cnxml`. Its ids, links and references are gathered in one walk, when first asked for. */
export class Page {
  readonly metadata: Metadata;
  /** In lower case. */
  readonly uuid: string;
  /** As plain text. The page's `title` wins over `md:title`. */
  readonly title: string;
  #index: PageIndex | undefined;

  constructor(
    readonly id: string,
    readonly file: string,
    readonly root: XmlElement,
  ) {
    this.metadata = new Metadata(root);
    this.uuid = this.metadata.text("uuid").toLowerCase();
    this.title = oneLine(root.child("title") ?? root.child("name")) || this.metadata.text("title");
  }

  /** Each id with the elements that have it, in document order. */
  get ids(): ReadonlyMap<string, readonly XmlElement[]> {
    return this.#indexed().ids;
  }

  get links(): readonly Link[] {
    return this.#indexed().links;
  }

  get references(): readonly FileReference[] {
    return this.#indexed().references;
  }

  #indexed(): PageIndex {
    if (this.#index) return this.#index;
    const index: PageIndex = { ids: new Map(), links: [], references: [] };
    this.root.walk((element) => {
      if (element.attributeList.length === 0) return;
      const id = element.attr("id");
      if (id && !index.ids.get(id)?.push(element)) index.ids.set(id, [element]);
      if (element.ns !== NS.cnxml) return;
      const target = linkTargetOf(element);
      if (target) index.links.push({ element, target });
      index.references.push(...fileReferencesOf(element));
    });
    // The page's own id is often a leftover that repeats another, and then that one is meant.
    const own = this.root.attr("id");
    if (own && !index.ids.has(own)) index.ids.set(own, [this.root]);
    this.#index = index;
    return index;
  }
}
