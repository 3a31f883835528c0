import { posix, win32 } from "node:path";
import { UNSTAMPED } from "../../../support/stamp.ts";
import type { Report } from "../../diagnostics/index.ts";
import { escapeText, NS, type XmlElement } from "../../xml/index.ts";
import { missingFile } from "../checks/page/problems.ts";
import type { DeadEnd, LinkJudge } from "../lineup/dead-ends.ts";
import { type Collection, isRemote, type Metadata, type Page, type Repository } from "../repository/index.ts";
import { outsideRepository } from "../repository/problems.ts";
import { isMediaObject, lacksSource } from "../repository/references.ts";
import { faultOfUrl } from "../repository/urls.ts";
import { RESOURCES_URL, type Resources } from "./resources.ts";
import { Rewrite } from "./rewrite.ts";

/** Holds a `DeadEnd` as `KIND:NAME`, from fetch-metadata to assemble. */
export const DEAD_END_ATTRIBUTE = "nisaba-dead-end";

export interface Surroundings {
  repository: Repository;
  resources: Resources;
  /** The UUID of the last book that holds the page. */
  canonicalBook: string;
  judge: LinkJudge;
  /** Whether a file that is missing is marked. It is not reported then, as the authors' checks have done that. */
  keepGoing: boolean;
  report: Report;
}

/** A page's CNXML with its date and its canonical book, and with the files that it names among the resources. */
export function pageWithMetadata(page: Page, surroundings: Surroundings): string {
  const { repository, resources, canonicalBook, judge, keepGoing, report } = surroundings;
  const rewrite = new Rewrite(page.root);
  const deadEnds = keepGoing ? unusableMedia(page) : new Map<XmlElement, DeadEnd>();
  setFields(rewrite, page.metadata, { revised: UNSTAMPED.date, "canonical-book-uuid": canonicalBook });
  for (const { element, attribute, written, role, optional } of page.references) {
    const { kind, path, suffix } = repository.findFile(page.file, written);
    const what = role === "picture" ? role : "file";
    if (kind === "file") {
      const name = role === "iframe" ? resources.addIframe(path) : resources.add(path);
      const address = RESOURCES_URL + name.split("/").map(encodeURIComponent).join("/") + suffix;
      rewrite.setAttribute(element, attribute, address);
      // The resource's name is a digest, which tells a reader who saves the file nothing.
      if (attribute === "resource" || attribute === "url" || element.name === "download") {
        rewrite.setAttribute(element, "download", posix.basename(path).normalize("NFC"));
      }
    } else if (keepGoing && !optional) {
      rewrite.setAttribute(element, attribute, "");
      // Without its thumbnail, the picture itself is shown. A path may tell of its author's machine, so only its end is.
      if (attribute !== "thumbnail") deadEnds.set(element, { kind: what, name: win32.basename(written) });
    } else if (!optional) {
      const problem = kind === "outside" && outsideRepository(element, { path: written });
      report(problem || missingFile(element, { what, written, suggestion: undefined }));
    }
  }
  for (const { element, target } of page.links) {
    const deadEnd = judge(target, page.id);
    if (deadEnd) deadEnds.set(element, deadEnd);
  }
  for (const [element, { kind, name }] of deadEnds)
    rewrite.setAttribute(element, DEAD_END_ATTRIBUTE, `${kind}:${name}`);
  return rewrite.toString();
}

/** The pictures and other media that have no address, or a malformed one on the web. */
function unusableMedia({ root }: Page): Map<XmlElement, DeadEnd> {
  const found = new Map<XmlElement, DeadEnd>();
  for (const element of root.findAll(isMediaObject)) {
    const name = element.attr("src")?.trim() ?? "";
    if (lacksSource(element) || (isRemote(name) && faultOfUrl(name))) {
      found.set(element, { kind: element.name === "image" ? "picture" : "file", name });
    }
  }
  return found;
}

export function collectionWithMetadata(collection: Collection): string {
  const rewrite = new Rewrite(collection.root);
  setFields(rewrite, collection.metadata, { revised: UNSTAMPED.date, version: UNSTAMPED.version });
  return rewrite.toString();
}

function setFields(rewrite: Rewrite, metadata: Metadata, fields: Record<string, string>): void {
  if (!metadata.element?.children.length) return;
  const written = Object.entries(fields).map(([name, value]) => {
    for (const old of metadata.fields(name)) rewrite.remove(old);
    return `<md:${name} xmlns:md="${NS.mdml}">${escapeText(value)}</md:${name}>`;
  });
  rewrite.prepend(metadata.element, written.join(""));
}
