import type { XmlElement } from "../../../content/xml/index.ts";
import { CARTRIDGE } from "../../../schemas/cartridge.ts";
import { Archive, resolveIn } from "../archive.ts";
import type { Rule, Violation } from "../rule.ts";

const ASSOCIATED = "associatedcontent/imscc_xmlv1p1/learning-application-resource";
/** The types of resource in version 1.1, each with the types that it may depend on. */
const MAY_NEED = new Map<string, string[]>([
  [CARTRIDGE.webContent, [CARTRIDGE.webContent]],
  [ASSOCIATED, [CARTRIDGE.webContent]],
  [CARTRIDGE.webLink, []],
  ["imsbasiclti_xmlv1p0", [ASSOCIATED]],
  ...[CARTRIDGE.questionBank, "imsqti_xmlv1p2/imscc_xmlv1p1/assessment", "imsdt_xmlv1p1"].map(
    (type): [string, string[]] => [type, [CARTRIDGE.webContent, ASSOCIATED]],
  ),
]);
/** The children of each element, in order, as the profile's XML Schema has them. */
const CONTENT: Readonly<Record<string, RegExp>> = {
  manifest: /^metadata organizations resources $/,
  organizations: /^(organization )?$/,
  organization: /^(title )?item (metadata )?$/,
  item: /^(title )?(item )*(metadata )?$/,
  resources: /^(resource )*$/,
  resource: /^(metadata )?(file )*(dependency )*$/,
};

/** Holds a cartridge to the schema and the Schematron rules of Common Cartridge 1.1, and follows its pages' links. */
export const check: Rule = function* (file, { output }) {
  const archive = new Archive(output.read(file));
  const manifest = archive.xml(CARTRIDGE.manifestFile);
  const stated = ["schema", "schemaversion"].map((name) => manifest.child("metadata")?.child(name)?.text());
  if (
    manifest.name !== "manifest" ||
    manifest.ns !== CARTRIDGE.manifest ||
    stated.join() !== `${CARTRIDGE.schema},${CARTRIDGE.version}`
  ) {
    yield { message: `Its manifest is not one of ${CARTRIDGE.schema} ${CARTRIDGE.version}.` };
    return;
  }
  const all = [manifest, ...manifest.findAll(({ ns }) => ns === CARTRIDGE.manifest)];
  const resources = new Map(all.filter(({ name }) => name === "resource").map((one) => [one.attr("identifier"), one]));
  const messages = [
    ...checkShapes(all),
    ...checkItems(
      all.filter(({ name }) => name === "item"),
      resources,
    ),
    ...[...resources.values()].flatMap((resource) => [...checkResource(resource, resources, archive)]),
  ];
  if ([...resources.values()].filter((one) => one.attr("type") === CARTRIDGE.questionBank).length > 1)
    messages.push("It has more than one question bank.");
  const listed = new Set(all.filter(({ name }) => name === "file").map((one) => resolveIn("", one.attr("href") ?? "")));
  for (const name of archive.names) {
    if (!listed.has(name) && name !== CARTRIDGE.manifestFile && !name.endsWith("/"))
      messages.push(`The manifest does not list ${name}.`);
  }
  yield* messages.map((message): Violation => ({ message }));
};

function* checkShapes(all: XmlElement[]): Iterable<string> {
  const seen = new Set<string>();
  for (const element of all) {
    const { name } = element;
    const children = element
      .elements()
      .map((child) => `${child.name} `)
      .join("");
    if (Object.hasOwn(CONTENT, name) && !CONTENT[name]?.test(children))
      yield `A <${name}> may not hold: ${children.slice(0, 200) || "nothing"}.`;
    if (name === "organization" && element.attr("structure") !== "rooted-hierarchy")
      yield "The organization is not a rooted-hierarchy.";
    if (!/^(?:manifest|organization|item|resource)$/.test(name)) continue;
    const id = element.attr("identifier") ?? "";
    if (!/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(id) || seen.has(id))
      yield `The identifier "${id}" of a <${name}> is malformed, or is used twice.`;
    seen.add(id);
  }
}

function* checkItems(items: XmlElement[], resources: Map<string | undefined, XmlElement>): Iterable<string> {
  for (const item of items) {
    const [id, reference] = [item.attr("identifier"), item.attr("identifierref")];
    const isRoot = item.parent?.name === "organization";
    if (isRoot && (reference || item.child("title"))) yield "The root item has a title or a resource.";
    if (!isRoot && !item.child("title")?.text().trim()) yield `The item ${id} has no title.`;
    if (reference === undefined) continue;
    const resource = resources.get(reference);
    if (!resource || resource.attr("type") === CARTRIDGE.questionBank)
      yield `The item ${id} names "${reference}", which is missing or a question bank.`;
    else if (resource.attr("type") === CARTRIDGE.webContent && !resource.attr("href"))
      yield `The resource ${reference} needs an href.`;
    if (item.child("item")) yield `The item ${id} has both a resource and items.`;
  }
}

function* checkResource(
  resource: XmlElement,
  resources: Map<string | undefined, XmlElement>,
  archive: Archive,
): Iterable<string> {
  const [id, type = "", href] = ["identifier", "type", "href"].map((name) => resource.attr(name));
  const files = resource.elements("file").map((file) => file.attr("href") ?? "");
  const needs = resource.elements("dependency").map((one) => one.attr("identifierref"));
  if (!MAY_NEED.has(type)) yield `The resource ${id} has the unknown type "${type}".`;
  const isContent = type === CARTRIDGE.webContent || type === ASSOCIATED;
  if (!isContent && (href !== undefined || files.length !== 1))
    yield `The resource ${id} must have one file and no href.`;
  if (href !== undefined && !files.includes(href)) yield `The resource ${id} does not list ${href}.`;
  if (new Set(files).size < files.length || new Set(needs).size < needs.length)
    yield `The resource ${id} lists something twice.`;
  for (const need of needs) {
    if (need === id || !MAY_NEED.get(type)?.includes(resources.get(need)?.attr("type") ?? ""))
      yield `The resource ${id} may not depend on "${need}".`;
  }
  for (const file of files.map((address) => resolveIn("", address))) {
    if (!archive.names.has(file)) yield `The manifest lists ${file}, which is missing.`;
    else if (type === CARTRIDGE.webLink && !URL.canParse(archive.xml(file).child("url")?.attr("href") ?? ""))
      yield `${file} has no whole address.`;
    else if (type === CARTRIDGE.questionBank) yield* checkBank(file, archive);
    else if (file.endsWith(".html")) yield* checkPage(file, archive);
  }
}

function* checkBank(file: string, archive: Archive): Iterable<string> {
  for (const item of archive.xml(file).findAll(({ name }) => name === "item")) {
    const named = (wanted: string): XmlElement[] => item.findAll(({ name }) => name === wanted);
    const choices = named("response_label").map((label) => label.attr("ident"));
    const isAnswerable = named("setvar").length > 0 && named("varequal").every((test) => choices.includes(test.text()));
    if (choices.length > 0 && !isAnswerable)
      yield `In ${file}, no choice of the question ${item.attr("ident")} is right.`;
  }
}

function* checkPage(file: string, archive: Archive): Iterable<string> {
  for (const [, address = ""] of archive.text(file).matchAll(/<(?:a|img) (?:[^>]*? )?(?:href|src)="([^"#]+)/g)) {
    if (!/^[a-z][a-z\d+.-]*:/i.test(address) && !archive.names.has(resolveIn(file, address)))
      yield `${file} refers to ${address}, which is not there.`;
  }
}
