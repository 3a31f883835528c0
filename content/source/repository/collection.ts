import type { XmlElement } from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";
import { Metadata } from "./metadata.ts";

export type TocEntry = TocGroup | TocPage;

/** A `subcollection`: a unit if it holds other groups, else a chapter. */
export interface TocGroup {
  kind: "unit" | "chapter";
  title: string;
  entries: TocEntry[];
  element: XmlElement;
}

/** A `module`. */
export interface TocPage {
  kind: "page";
  id: string;
  element: XmlElement;
}

export interface Collection {
  file: string;
  root: XmlElement;
  metadata: Metadata;
  /** In lower case. */
  uuid: string;
  title: string;
  slug: string;
  language: string;
  license: { url: string; text: string };
  entries: TocEntry[];
  /** The pages of all entries, in reading order. */
  pages: TocPage[];
}

export function readCollection(root: XmlElement, file: string): Collection {
  const metadata = new Metadata(root);
  const entries = entriesOf(root);
  return {
    file,
    root,
    metadata,
    uuid: metadata.text("uuid").toLowerCase(),
    title: metadata.text("title"),
    slug: metadata.text("slug").normalize("NFC"),
    language: metadata.text("language"),
    license: { url: metadata.fields("license")[0]?.attr("url")?.trim() ?? "", text: metadata.text("license") },
    entries,
    pages: pagesOf(entries),
  };
}

export function pagesOf(entries: readonly TocEntry[]): TocPage[] {
  return entries.flatMap((entry) => (entry.kind === "page" ? [entry] : pagesOf(entry.entries)));
}

function entriesOf(parent: XmlElement): TocEntry[] {
  return (parent.child("content")?.elements() ?? []).flatMap((element): TocEntry[] => {
    if (element.name === "module") return [{ kind: "page", id: element.attr("document")?.trim() ?? "", element }];
    if (element.name !== "subcollection") return [];
    const entries = entriesOf(element);
    const kind = entries.some((entry) => entry.kind !== "page") ? "unit" : "chapter";
    return [{ kind, title: oneLine(element.child("title")), entries, element }];
  });
}
