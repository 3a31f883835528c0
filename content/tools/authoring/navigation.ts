import type { Survey } from "../../source/checks/survey.ts";
import { CONTAINER_FILE, fileReferencesOf, joinPath, linkTargetOf } from "../../source/repository/index.ts";
import { isElement, NS, type Position, type XmlElement } from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";
import { type Extent, extentOf, sourceOf } from "./edits.ts";

export interface OutlineEntry {
  title: string;
  /** The element's name. */
  kind: string;
  extent: Extent;
  entries: OutlineEntry[];
}

const IN_OUTLINE = new Set(
  "section figure table example exercise note rule glossary definition subcollection module book".split(" "),
);

/** The parts of a page, the table of contents of a collection, or the books of books.xml. */
export function outlineOf(parent: XmlElement, survey: Survey | undefined): OutlineEntry[] {
  return parent.elements().flatMap((element) => {
    if (element.ns === NS.mathml || element.name === "metadata") return [];
    const entries = outlineOf(element, survey);
    const listed = element.ns === NS.bibtexml ? element.name === "entry" : IN_OUTLINE.has(element.name);
    return listed
      ? [{ title: titleOf(element, survey), kind: element.name, extent: extentOf(element), entries }]
      : entries;
  });
}

function titleOf(element: XmlElement, survey: Survey | undefined): string {
  const document = element.attr("document");
  const heading = element.child("title") ?? element.child("name") ?? element.child("term") ?? element.child("caption");
  const title = (document && (survey?.pages.get(document)?.title || document)) || oneLine(heading);
  return title.replace(/(?<=^.{80}).+/u, "…") || element.attr("slug") || element.attr("id") || element.name;
}

/** Where the link, picture, page or book at an offset leads. Several places mean a repeated id. */
export function targetsAt(root: XmlElement, offset: number, survey: Survey): Position[] {
  let element = root;
  for (;;) {
    const child = element.children.findLast((node) => isElement(node) && node.offset <= offset);
    if (!isElement(child) || extentOf(child).end <= offset) break;
    element = child;
  }
  for (let at: XmlElement | undefined = element; at; at = at.parent) {
    const targets = targetsOf(at, survey);
    if (targets) return targets;
  }
  return [];
}

function targetsOf(element: XmlElement, { repository, pages }: Survey): Position[] | undefined {
  const { file } = sourceOf(element);
  const start = (path: string | undefined): Position[] =>
    path && repository.files.find(path).kind === "file" ? [{ file: path, line: 1, column: 1 }] : [];
  if (element.ns === NS.collxml && element.name === "module")
    return start(pages.get(element.attr("document") ?? "")?.file);
  if (file === CONTAINER_FILE && element.name === "book")
    return start(repository.book(element.attr("slug") ?? "")?.file);
  const [reference] = fileReferencesOf(element);
  if (reference) return start(repository.findFile(file, reference.written).path);
  const target = linkTargetOf(element);
  if (target?.kind === "h5p") return start(joinPath(repository.h5pFolders(target.name).public, "content.json"));
  if (target?.kind !== "page") return undefined;
  const page = target.document ? pages.get(target.document) : [...pages.values()].find((one) => one.file === file);
  if (!target.id || !page?.source) return start(page?.file);
  return (page.ids.get(target.id) ?? []).flatMap((at) => page.source?.positionAt(at) ?? []);
}
