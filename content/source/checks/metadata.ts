import type { Report } from "../../diagnostics/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";
import type { Metadata } from "../repository/index.ts";
import { malformedLanguage, malformedUuid, missingMetadata, repeatedMetadata, wrongRoot } from "./problems.ts";

const EXAMPLES = {
  title: "<md:title>…</md:title>",
  uuid: '<md:uuid>…</md:uuid>, with a new UUID from the command "uuidgen"',
  slug: "<md:slug>my-book</md:slug>",
  language: "<md:language>en</md:language>",
  license: '<md:license url="https://creativecommons.org/licenses/by/4.0/">…</md:license>',
};
const SINGLE_FIELDS = [...Object.keys(EXAMPLES), "content-id", "abstract"];

export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

/** Says whether it is worth checking the rest of the file. */
export function checkRoot(root: XmlElement, name: string, ns: string, report: Report): boolean {
  if (root.name === name && root.ns === ns) return true;
  report(wrongRoot(root, { found: root.name, name, ns }));
  return false;
}

export function checkMetadata(
  root: XmlElement,
  metadata: Metadata,
  needed: readonly (keyof typeof EXAMPLES)[],
  report: Report,
): void {
  checkOnce(root.elements("metadata"), "<metadata>", report);
  for (const name of SINGLE_FIELDS) checkOnce(metadata.fields(name), `<md:${name}>`, report);
  for (const name of needed) {
    const [field] = metadata.fields(name);
    if (name === "license" ? field?.attr("url")?.trim() : oneLine(field)) continue;
    const what = name === "license" && field ? "The url of <md:license>" : `<md:${name}>`;
    report(missingMetadata(field ?? metadata.element ?? root, { what, example: EXAMPLES[name] }));
  }
  const uuid = metadata.text("uuid");
  if (uuid && !isUuid(uuid)) report(malformedUuid(metadata.fields("uuid")[0], { uuid }));
  const language = metadata.text("language");
  if (language && !isLanguageTag(language)) {
    const suggestion = [language.replaceAll("_", "-")].find(isLanguageTag);
    report(malformedLanguage(metadata.fields("language")[0], { language, suggestion }));
  }
}

/** The title of a page, unit or chapter. */
export function checkTitle(parent: XmlElement, titles: readonly XmlElement[], tag: string, report: Report): void {
  checkOnce(titles, `<${tag}>`, report);
  if (oneLine(titles[0])) return;
  report(missingMetadata(titles[0] ?? parent, { what: `<${tag}>`, example: `<${tag}>…</${tag}>` }));
}

function checkOnce(elements: readonly XmlElement[], what: string, report: Report): void {
  for (const element of elements.slice(1)) report(repeatedMetadata(element, { what }));
}

export function isLanguageTag(text: string): boolean {
  return /^[a-z]{2,3}(?:-[a-z\d]{1,8})*$/i.test(text);
}
