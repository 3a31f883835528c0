import { posix } from "node:path";
import { UNSTAMPED } from "../../../schemas/stamp.ts";
import type { Report } from "../../diagnostics/index.ts";
import { escapeText, NS } from "../../xml/index.ts";
import { missingFile } from "../checks/page/problems.ts";
import type { Collection, Metadata, Page, Repository } from "../repository/index.ts";
import { outsideRepository } from "../repository/problems.ts";
import { RESOURCES_URL, type Resources } from "./resources.ts";
import { Rewrite } from "./rewrite.ts";

interface Surroundings {
  repository: Repository;
  resources: Resources;
  /** The UUID of the last book that holds the page. */
  canonicalBook: string;
  report: Report;
}

/** A page's CNXML with its date and its canonical book, and with the files that it names among the resources. */
export function pageWithMetadata(page: Page, { repository, resources, canonicalBook, report }: Surroundings): string {
  const rewrite = new Rewrite(page.root);
  setFields(rewrite, page.metadata, { revised: UNSTAMPED.date, "canonical-book-uuid": canonicalBook });
  for (const { element, attribute, written, role, optional } of page.references) {
    const { kind, path, suffix } = repository.findFile(page.file, written);
    if (kind === "file") {
      const name = role === "iframe" ? resources.addIframe(path) : resources.add(path);
      rewrite.setAttribute(
        element,
        attribute,
        RESOURCES_URL + name.split("/").map(encodeURIComponent).join("/") + suffix,
      );
      // The resource's name is a digest, which tells a reader who saves the file nothing.
      if (attribute === "resource" || element.name === "download") {
        rewrite.setAttribute(element, "download", posix.basename(path).normalize("NFC"));
      }
    } else if (!optional) {
      const problem = kind === "outside" && outsideRepository(element, { path: written });
      report(
        problem || missingFile(element, { what: role === "picture" ? role : "file", written, suggestion: undefined }),
      );
    }
  }
  return rewrite.toString();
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
