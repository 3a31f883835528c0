import { NS, type XmlElement } from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";

/** The `md:` elements of a page or a collection. */
export class Metadata {
  readonly element: XmlElement | undefined;

  constructor(root: XmlElement) {
    this.element = root.child("metadata");
  }

  /** Every field of this name: there should be at most one. */
  fields(name: string): XmlElement[] {
    return this.element?.elements(name).filter((field) => field.ns === NS.mdml) ?? [];
  }

  /** Empty where the field is missing. */
  text(name: string): string {
    return oneLine(this.fields(name)[0]);
  }
}
