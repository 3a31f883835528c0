import { readFileSync } from "node:fs";
import { assetPath } from "../../../support/assets.ts";
import { percentDecode, readPageHref } from "../../../support/web-names.ts";
import { webAddress } from "../../book/addresses.ts";
import { hasType, isPage } from "../../book/baked.ts";
import { mendNesting } from "../../book/nesting.ts";
import { h, NS, POSITION_ATTRIBUTE, serialize, type XmlElement } from "../../xml/index.ts";

export interface AncillarySource {
  /** The linked book that was made of the page. It is used up. */
  html: XmlElement;
  name: string;
  /** The text of the book's style sheet for the web. */
  styleSheet: string;
  /** The address of a book's page on the web, with `{book}` and `{page}` for the slugs. */
  pageUrl: string;
}

const RESOURCE = /^\.\.\/resources\/([^?#]+)/;
const ADDRESSES = ["src", "href", "data", "poster", "longdesc"];

/** The files that an ancillary's folder gets, and the names of the book's resources that must go into its `resources/`. */
export function ancillaryFiles(source: AncillarySource): { files: Record<string, string>; resources: Set<string> } {
  const { html, name, styleSheet, pageUrl } = source;
  const body = h("body", {}, h("main", {}, html.child("body")?.takeChildren()));
  for (const element of body.findAll(isBookFurniture)) element.remove();
  const resources = new Set<string>();
  body.walk((element) => relocate(element.setAttr(POSITION_ATTRIBUTE, undefined), resources, pageUrl));
  const head = h(
    "head",
    {},
    h("meta", { charset: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, name),
    h("link", { rel: "stylesheet", href: "./resources/combined-style.css" }),
    h("script", { defer: "defer", src: "./resources/init.js" }),
  );
  const own = (file: string): string => readFileSync(assetPath("content/formats/ancillary/browser", file), "utf8");
  const files = {
    "index.html": `<!DOCTYPE html>\n${serialize(h("html", { lang: html.attr("lang") }, head, fitForHtml(body)))}\n`,
    "resources/combined-style.css": `${styleSheet.replace(/\/\*# sourceMappingURL=\S+\s*\*\//, "")}\n${own("page.css")}`,
    "resources/init.js": own("init.js"),
  };
  return { files, resources };
}

/** What is there only because the page was baked as the one section of a book's one chapter. */
function isBookFurniture(element: XmlElement): boolean {
  const { name, parent } = element;
  if (name === "nav" || name === "cnx-pi" || hasType(element, "metadata")) return true;
  if (hasType(element, "composite-chapter")) return !element.find(isPage);
  if (hasType(element, "document-title")) return parent !== undefined && hasType(parent, "chapter");
  const isNumber = element.hasClass("os-number") || element.hasClass("os-divider");
  return isNumber && parent !== undefined && hasType(parent, "document-title");
}

/** A browser reads the file as HTML, which would take a list or a figure out of its paragraph. */
function fitForHtml(element: XmlElement): XmlElement {
  if (element.ns !== NS.xhtml) return element;
  const children = element.takeChildren().map((child) => (child.kind === "element" ? fitForHtml(child) : child));
  return mendNesting(element.append(children));
}

function relocate(element: XmlElement, resources: Set<string>, pageUrl: string): void {
  for (const attribute of ADDRESSES) {
    const address = element.attr(attribute) ?? "";
    const [, name] = RESOURCE.exec(address) ?? [];
    if (name) resources.add(percentDecode(name));
    if (name) element.setAttr(attribute, address.slice(1));
  }
  const [book, page] = [element.attr("data-book-slug"), element.attr("data-page-slug")];
  const target = readPageHref(element.attr("href") ?? "");
  if (!book || !page || !target) return;
  element.setAttr(
    "href",
    webAddress(pageUrl, book, page) + (target.fragment && `#${encodeURIComponent(target.fragment)}`),
  );
}
