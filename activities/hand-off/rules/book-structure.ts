import { readFileSync } from "node:fs";
import { RelaxNGValidator, XmlDocument, XmlValidateError } from "libxml2-wasm";
import { escapeAttribute, NS, type XmlElement } from "../../../content/xml/index.ts";
import { assetPath } from "../../../support/assets.ts";
import { isReworded, type Reach, type Rule } from "../rule.ts";

const PARTS = new Set(["unit", "chapter", "page", "composite-chapter", "composite-page"]);
const FIELDS = new Set(["document-title", "revised", "slug", "cnx-archive-uri", "canonical-book-uuid"]);
const ATTRIBUTES = ["id", "data-uuid-key", "data-value"];

let validator: RelaxNGValidator | undefined;

/** Holds the units, chapters and pages of a whole-book file to `book.rng`. */
export const check: Rule = (file, { output }) => {
  validator ??= RelaxNGValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(assetPath("schemas/grammars/book.rng"))));
  const skeleton = new Skeleton(output.elements(file));
  const document = XmlDocument.fromString(skeleton.text);
  try {
    validator.validate(document);
    return [];
  } catch (error) {
    if (!(error instanceof XmlValidateError)) throw error;
    // The first message names the cause. Those after it say that each ancestor has failed too.
    const { message = error.message, line = 1 } = error.details[0] ?? {};
    return [{ message: `${message.trim()} (see schemas/grammars/book.rng).`, element: skeleton.elements[line - 1] }];
  } finally {
    document.dispose();
  }
};

export const reach: Reach = { ignores: isReworded };

/**
 * A book without the content of its pages: a thousandth of its size. Each part is named by its `data-type`, which
 * makes libxml2's messages readable, and starts a line of its own, which leads from a message to the element.
 */
class Skeleton {
  text = "";
  readonly elements: XmlElement[] = [];

  constructor(root: XmlElement) {
    this.#write(root, root.ns === NS.xhtml ? root.name : "not-xhtml");
  }

  #write(element: XmlElement, name: string): void {
    const attributes = ATTRIBUTES.flatMap((key) => {
      const value = element.attr(key);
      return value === undefined ? [] : ` ${key}="${escapeAttribute(value)}"`;
    });
    this.text += `${this.elements.push(element) > 1 ? "\n" : ""}<${name}${attributes.join("")}>`;
    for (const child of element.elements()) {
      const own = nameOf(child, name);
      if (own) this.#write(child, own);
      else this.#writeMisplaced(child);
    }
    this.text += `</${name}>`;
  }

  #writeMisplaced(content: XmlElement): void {
    content.walk((element) => {
      if (element.ns === NS.mathml) return false;
      const type = element.attr("data-type") ?? "";
      if (PARTS.has(type)) this.#write(element, `wrapped-${type}`);
      return !PARTS.has(type);
    });
  }
}

function nameOf(element: XmlElement, parent: string): string | undefined {
  const type = element.attr("data-type") ?? "";
  if (PARTS.has(type) || type === "metadata") return type;
  if (parent === "metadata") return FIELDS.has(type) ? type : undefined;
  if (parent === "html") return element.name;
  if (parent === "body") return element.name === "nav" && element.attr("id") === "toc" ? "toc" : undefined;
  return type === "document-title" && (parent === "unit" || parent === "chapter") ? type : undefined;
}
