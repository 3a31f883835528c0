import { createHash } from "node:crypto";
import { CARTRIDGE } from "../../../schemas/cartridge.ts";
import { isPage, type Part, type PrintBook } from "../../book/index.ts";
import { type Attributes, type Content, createElement, serialize, type XmlElement } from "../../xml/index.ts";

export interface Resource {
  identifier: string;
  type: string;
  file: string;
  data: string | Uint8Array;
  /** The identifiers of the resources that it needs. */
  needs?: string[];
  /** The page that it shows, if it has a place in a module. */
  page?: Part;
}

const LOM = "http://ltsc.ieee.org/xsd/imsccv1p1/LOM/manifest";
const cp = (name: string, attributes: Attributes, ...content: Content[]): XmlElement =>
  createElement(CARTRIDGE.manifest, name, attributes, ...content);
const lom = (name: string, ...content: Content[]): XmlElement => createElement(LOM, name, {}, content);

/** The same in every build, so that a platform can tell a page that it already has. */
export function identifier(kind: string, ...names: string[]): string {
  return `${kind}_${createHash("sha1").update(names.join(" ")).digest("hex").slice(0, 24)}`;
}

export function manifestOf(book: PrintBook, resources: Resource[]): string {
  const { id, title, language, description, license, imprint, authors } = book;
  const text = (name: string, value: string): Content =>
    value && lom(name, lom("string", value).setAttr("language", language));
  const rights = [authors, ...imprint.copyright, `${license.name} ${license.url}`.trim()].filter(Boolean).join("\n");
  const about = lom(
    "lom",
    lom("general", text("title", title), lom("language", language), text("description", description)),
    lom("rights", lom("copyrightAndOtherRestrictions", lom("value", "yes")), text("description", rights)),
  );
  const root = cp("item", { identifier: identifier("root", id) }, modulesOf(book, resources));
  const listed = resources.map(({ identifier: own, type, file, needs = [] }) =>
    cp(
      "resource",
      { identifier: own, type, href: type === CARTRIDGE.webContent && file },
      cp("file", { href: file }),
      needs.map((identifierref) => cp("dependency", { identifierref })),
    ),
  );
  return serialize(
    cp(
      "manifest",
      { identifier: identifier("book", id) },
      cp("metadata", {}, cp("schema", {}, CARTRIDGE.schema), cp("schemaversion", {}, CARTRIDGE.version), about),
      cp(
        "organizations",
        {},
        cp("organization", { identifier: identifier("contents", id), structure: "rooted-hierarchy" }, root),
      ),
      cp("resources", {}, listed),
    ),
    { prefixes: { lomimscc: LOM } },
  );
}

/** A module for each chapter, and one for each run of pages between them. Platforms have no level above a module. */
function modulesOf(book: PrintBook, resources: Resource[]): XmlElement[] {
  const byPage = new Map(resources.map((resource) => [resource.page, resource]));
  const item = (part: Part, kind: string, title: string, inner: Part[]): XmlElement => {
    const attributes = {
      identifier: identifier(kind, book.id, part.element.attr("id") ?? ""),
      identifierref: inner.length === 0 && byPage.get(part)?.identifier,
    };
    return cp(
      "item",
      attributes,
      cp("title", {}, title),
      inner.map((one) => item(one, "item", one.title, one.parts)),
    );
  };
  const flattened = (parts: Part[]): Part[] =>
    parts.flatMap((part) => (part.kind === "unit" ? flattened(part.parts) : part));
  const runs: [Part, ...Part[]][] = [];
  for (const part of flattened(book.parts)) {
    const run = runs.at(-1);
    if (run && isPage(part) && isPage(run[0]) && run[0].parent === part.parent) run.push(part);
    else runs.push([part]);
  }
  return runs.map((run) => {
    const [first, last] = [run[0], run.at(-1) as Part];
    return item(
      first,
      "module",
      first === last ? first.title : `${first.title} – ${last.title}`,
      isPage(first) ? run : first.parts,
    );
  });
}
