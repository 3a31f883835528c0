import { type Diagnostic, diagnosticsOf, type Report } from "../../../diagnostics/index.ts";
import { NS, type Position, positionOf, type SourceText, type XmlElement } from "../../../xml/index.ts";
import type { FileReference, LinkTarget, Page, Repository } from "../../repository/index.ts";
import { checkGrammar } from "../grammar/index.ts";
import { checkMetadata, checkRoot, checkTitle } from "../metadata.ts";
import { checkAncillary } from "./ancillary.ts";
import { checkElements, type WebAddress } from "./elements.ts";
import { missingContent, repeatedId } from "./problems.ts";

/** What is kept of a page once its tree is let go: its own problems, and what checks across files need. */
export interface PageSummary {
  id: string;
  file: string;
  diagnostics: Diagnostic[];
  /** Missing where the page could not be read. */
  source?: SourceText;
  title: string;
  titleAt?: Position;
  classes: string[];
  uuid: string;
  uuidAt?: Position;
  /** Each id with the offsets of the elements that have it. */
  ids: Map<string, number[]>;
  links: { target: LinkTarget; at: Position }[];
  references: (Omit<FileReference, "element"> & { at: Position })[];
  addresses: WebAddress[];
}

export function summarizePage(repository: Repository, id: string): PageSummary {
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  const page = attempt(() => repository.readPage(id), report);
  if (!page || !checkRoot(page.root, "document", NS.cnxml, report)) {
    const nothing = { title: "", classes: [], uuid: "", ids: new Map(), links: [], references: [], addresses: [] };
    return { id, file: repository.pageFile(id), diagnostics, ...nothing };
  }
  const { root, file, title, uuid, metadata } = page;
  const titles = root.elements().filter(({ name }) => name === "title" || name === "name");
  checkTitle(root, titles, "title", report);
  checkMetadata(root, metadata, ["uuid"], report);
  if (!root.child("content")) report(missingContent(root));
  checkAncillary(page, report);
  checkGrammar(root, "cnxml", report);
  return {
    id,
    file,
    diagnostics,
    source: root.source,
    title,
    titleAt: at(titles[0] ?? root),
    classes: root.classes(),
    uuid,
    uuidAt: at(metadata.fields("uuid")[0] ?? root),
    ids: checkIds(page, report),
    links: page.links.map(({ element, target }) => ({ target, at: at(element) })),
    references: page.references.map(({ element, ...reference }) => ({ ...reference, at: at(element) })),
    addresses: checkElements(page, report),
  };
}

/** Reports why a file cannot be read, instead of throwing. */
export function attempt<Result>(read: () => Result, report: Report): Result | undefined {
  try {
    return read();
  } catch (error) {
    const diagnostics = diagnosticsOf(error);
    if (!diagnostics) throw error;
    for (const diagnostic of diagnostics) report(diagnostic);
    return undefined;
  }
}

function checkIds(page: Page, report: Report): Map<string, number[]> {
  const offsets = new Map<string, number[]>();
  for (const [id, elements] of page.ids) {
    offsets.set(
      id,
      elements.map(({ offset }) => offset),
    );
    if (elements.length === 1) continue;
    const { line } = at(elements[0] as XmlElement);
    for (const element of elements.slice(1)) report(repeatedId(element, { id, line }));
  }
  return offsets;
}

function at(element: XmlElement): Position {
  return positionOf(element) as Position;
}
