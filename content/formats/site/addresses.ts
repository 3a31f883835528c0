import { extname } from "node:path/posix";
import { percentDecode, readPageHref } from "../../../support/web-names.ts";
import { describePicture, type ResourceFacts } from "../../book/pictures.ts";
import type { XmlElement } from "../../xml/index.ts";

const RESOURCE = /^\.\.\/resources\/([^?#]+)(.*)$/s;

/** Pages have a folder of their own, since one of them is usually called "index". */
export function pagePath(slug: string): string {
  return `pages/${slug}.html`;
}

/** Turns the web archive's addresses into the site's, all relative, and notes which resources are used. */
export class Addresses {
  /** The name under the site's `resources/` of each resource that is used, by its name in the archive. */
  readonly used = new Map<string, string>();

  /** The names that have been asked for, in turn. */
  readonly asked: string[] = [];

  constructor(private readonly resources: Readonly<Record<string, ResourceFacts>>) {}

  /** A static server, and a browser that reads from a disk, tell a file's type by its ending alone. */
  resource(name: string): string {
    const facts = Object.hasOwn(this.resources, name) ? this.resources[name] : undefined;
    const original = facts && /^\.\w+$/.exec(extname(facts.original_name))?.[0].toLowerCase();
    const known = facts && describePicture(name, facts, () => new Uint8Array()).extension;
    const renamed = `${name}${known && known !== "bin" ? `.${known}` : (original ?? "")}`;
    this.used.set(name, renamed);
    this.asked.push(name);
    return `resources/${renamed.split("/").map(encodeURIComponent).join("/")}`;
  }

  /** The address as seen from a page. */
  translate(address: string, element: XmlElement): string {
    const [, name, rest] = RESOURCE.exec(address) ?? [];
    if (name) return `../${this.resource(percentDecode(name))}${rest}`;
    const target = readPageHref(address);
    // "./" changes nothing for a browser, and tells an author's relative address from the site's own.
    if (!target) return /^(?:[/#?]|[a-z][\w+.-]*:|$)/i.test(address.trim()) ? address : `./${address.trim()}`;
    const book = element.attr("data-book-slug");
    const folder = book === undefined ? "" : `../../${encodeURIComponent(book)}/pages/`;
    return `${folder}${element.attr("data-page-slug")}.html${target.fragment && `#${target.fragment}`}`;
  }
}
