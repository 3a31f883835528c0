import { posix } from "node:path";
import { attributeKey, type XmlElement } from "../../../content/xml/index.ts";
import { isRestamped, type OfficeFile, officeFile, resolveIn } from "../archive.ts";
import type { Reach, Rule, Violation } from "../rule.ts";

const REFERENCE = attributeKey("http://schemas.openxmlformats.org/officeDocument/2006/relationships", "");

/** Every part of a DOCX or PPTX is well-formed, has a content type, and refers only to what is there. */
export const check: Rule = function* (file, { output }) {
  const opened = officeFile(output, file);
  const { names, parts } = opened;
  const types = parts.get("[Content_Types].xml")?.elements() ?? [];
  const typed = new Set(types.map((type) => type.attr("PartName") ?? `.${type.attr("Extension")?.toLowerCase()}`));
  for (const name of names) {
    const known = typed.has(`/${name}`) || typed.has(name.replace(/^.*\./, ".").toLowerCase()) || name.endsWith("/");
    if (!known && name !== "[Content_Types].xml") yield { message: `${name} has no content type.` };
  }
  if (!relationshipsOf("", opened).some((entry) => entry.attr("Type")?.endsWith("/officeDocument"))) {
    yield { message: "It names no main document." };
  }
  for (const name of ["", ...parts.keys()]) yield* checkRelationships(name, opened);
};

export const reach: Reach = { ignores: isRestamped };

function relationshipsOf(name: string, { parts }: OfficeFile): XmlElement[] {
  return parts.get(posix.join(posix.dirname(name), "_rels", `${posix.basename(name)}.rels`))?.elements() ?? [];
}

function* checkRelationships(name: string, opened: OfficeFile): Iterable<Violation> {
  const relationships = relationshipsOf(name, opened);
  for (const entry of relationships) {
    const target = entry.attr("Target") ?? "";
    if (entry.attr("TargetMode") !== "External" && !opened.names.has(resolveIn(name, target))) {
      yield { message: `${name || "The package"} refers to ${target}, which is missing.` };
    }
  }
  const ids = new Set(relationships.map((entry) => entry.attr("Id")));
  const unknown: string[] = [];
  opened.parts.get(name)?.walk(({ attributeList: list }) => {
    for (let at = 0; at < list.length; at += 2) {
      const id = list[at + 1];
      if (id && list[at]?.startsWith(REFERENCE) && !ids.has(id)) unknown.push(id);
    }
  });
  for (const id of unknown) yield { message: `${name} uses the relationship ${id}, which it does not have.` };
}
