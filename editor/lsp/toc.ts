import { attempt } from "../../content/source/checks/page/summary.ts";
import type { TocEntry } from "../../content/source/repository/index.ts";
import { findOrphans } from "../../content/tools/authoring/usage.ts";
import type { Snapshot } from "../../content/tools/authoring/workspace.ts";
import type { OrphansResult, TocNode, TocResult } from "./protocol.ts";

/** What these answers need to know of an open repository. */
interface Project {
  readonly snapshot: Snapshot;
  uriOf(file: string): string;
  titleOf(id: string): string;
}

export function tocOf(project: Project): TocResult["books"] {
  const { repository, survey } = project.snapshot;
  if (!survey) return [];
  const nodes = (entries: readonly TocEntry[], parent: number[]): TocNode[] =>
    entries.map((entry, index) => {
      const path = [...parent, index];
      if (entry.kind !== "page")
        return { kind: entry.kind, path, title: entry.title, entries: nodes(entry.entries, path) };
      const { id } = entry;
      const page = survey.pages.get(id);
      return {
        kind: "page",
        path,
        title: project.titleOf(id),
        id,
        uri: project.uriOf(repository.pageFile(id)),
        missing: !page,
      };
    });
  return repository.books.map((book) => {
    const collection = survey.collections.get(book);
    return {
      root: project.uriOf(""),
      slug: book.slug,
      title: collection?.title || book.slug,
      uri: project.uriOf(book.file),
      readable: collection !== undefined,
      entries: nodes(collection?.entries ?? [], []),
    };
  });
}

/** While a file that may use others cannot be read, nothing is called unused. */
export function orphansOf(project: Project): OrphansResult {
  const { survey } = project.snapshot;
  if (!survey?.complete) return { pages: [], files: [] };
  const root = project.uriOf("");
  const pages = [...survey.pages.values()].filter(({ id }) => !survey.holders.has(id));
  const files =
    attempt(
      () => findOrphans(survey),
      () => undefined,
    ) ?? [];
  return {
    pages: pages.map(({ id, title, file }) => ({ root, id, title: title || id, uri: project.uriOf(file) })),
    files: files
      .filter((path) => !pages.some(({ file }) => file === path))
      .map((path) => ({ root, path, uri: project.uriOf(path) })),
  };
}
