import { NS, type XmlElement } from "../../../content/xml/index.ts";
import { Archive, isRestamped, resolveIn } from "../archive.ts";
import type { Reach, Rule, Violation } from "../rule.ts";

/** What a reader needs to open an EPUB and to follow its links. EPUBCheck goes further, and needs Java. */
export const check: Rule = function* (file, { output }) {
  const bytes = output.read(file);
  const archive = new Archive(bytes);
  if (bytes.toString("latin1", 30, 58) !== "mimetypeapplication/epub+zip") {
    yield { message: "It does not begin with an uncompressed mimetype file." };
  }
  const path =
    archive
      .xml("META-INF/container.xml")
      .find(({ name }) => name === "rootfile")
      ?.attr("full-path") ?? "";
  const opf = archive.xml(path);
  const items = new Map(
    opf
      .child("manifest")
      ?.elements()
      .map((item) => [resolveIn(path, item.attr("href") ?? ""), item]),
  );
  yield* checkPackageDocument(opf, [...items.values()]);
  for (const name of items.keys())
    if (!archive.names.has(name)) yield { message: `The manifest lists ${name}, which is missing.` };
  for (const name of archive.names) {
    const listed = items.has(name) || name === path || /^(mimetype$|META-INF\/)|\/$/.test(name);
    if (!listed) yield { message: `The manifest does not list ${name}.` };
  }
  yield* checkPages(archive, items);
};

export const reach: Reach = { ignores: isRestamped };

function hasProperty(item: XmlElement, property: string): boolean {
  return item.attr("properties")?.split(" ").includes(property) ?? false;
}

function* checkPackageDocument(opf: XmlElement, items: XmlElement[]): Iterable<Violation> {
  const stated = opf
    .child("metadata")
    ?.elements()
    .filter((entry) => entry.text().trim())
    .map((entry) => entry.attr("property") ?? entry.name);
  for (const name of ["identifier", "title", "language", "dcterms:modified"]) {
    if (!stated?.includes(name)) yield { message: `The metadata has no ${name}.` };
  }
  if (!items.some((item) => hasProperty(item, "nav"))) yield { message: "It has no navigation document." };
  const ids = new Set(items.map((item) => item.attr("id")));
  const spine =
    opf
      .child("spine")
      ?.elements()
      .map((entry) => entry.attr("idref")) ?? [];
  if (spine.length === 0) yield { message: "The spine is empty." };
  for (const id of spine) if (!ids.has(id)) yield { message: `The spine names "${id}", which is not in the manifest.` };
}

function* checkPages(archive: Archive, items: Map<string, XmlElement>): Iterable<Violation> {
  const places = new Set(archive.names);
  const links: [from: string, address: string][] = [];
  for (const [name, item] of items) {
    if (item.attr("media-type") !== "application/xhtml+xml" || !archive.names.has(name)) continue;
    let hasMath = false;
    for (const element of archive.xml(name).findAll(() => true)) {
      const [id, address] = [element.attr("id"), element.attr("href") ?? element.attr("src")];
      hasMath ||= element.ns === NS.mathml;
      if (id !== undefined && places.has(`${name}#${id}`)) yield { message: `${name} uses the id "${id}" twice.` };
      if (id !== undefined) places.add(`${name}#${id}`);
      if (address !== undefined && !/^[a-z][a-z\d+.-]*:/i.test(address)) links.push([name, address]);
    }
    if (hasMath !== hasProperty(item, "mathml")) yield { message: `The manifest is wrong about MathML in ${name}.` };
  }
  for (const [from, address] of links) {
    const [path = "", fragment] = address.split("#");
    const place = resolveIn(from, path) + (fragment ? `#${decodeURIComponent(fragment)}` : "");
    if (!places.has(place)) yield { message: `${from} refers to ${address}, which is not there.` };
  }
}
