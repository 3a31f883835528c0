import { NS, type XmlElement } from "../../xml/index.ts";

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
    return plainText(this.fields(name)[0]);
  }
}

/** An element's text on one line. */
export function plainText(element: XmlElement | undefined): string {
  return (element?.text() ?? "").replace(/[ \t\n]+/g, " ").trim();
}
