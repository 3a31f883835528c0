import type { BakedMetadata } from "../../schemas/hand-offs/baked-metadata.ts";
import type { LinkTargets } from "../../schemas/hand-offs/link-targets.ts";
import type { BookMetadata, TreeNode } from "../../schemas/web.ts";
import { slugify } from "../../support/slug.ts";
import { bookFile } from "../../support/web-names.ts";
import type { Report } from "../diagnostics/index.ts";
import { escapeText, innerXml, POSITION_ATTRIBUTE, type Position, positionOf } from "../xml/index.ts";
import { metadataOf, metadataValue } from "./baked.ts";
import type { Outline, OutlineNode, OutlinePage } from "./outline.ts";
import { identitiesOf, originOf, placesOf } from "./places.ts";
import { pageNotInContents, sharedSlug } from "./problems.ts";

/** The assembled metadata, and the book's own entry with its tree. */
export function bakedMetadata(outline: Outline, assembled: BakedMetadata, report: Report): BakedMetadata {
  checkPages(outline, report);
  const { title, revised, slug, id, version, license, language } = outline;
  const tree: TreeNode = {
    id: bookFile(outline),
    title: escapeText(title),
    contents: outline.children.map((node) => treeNode(node, version)),
    slug: slugify(title) || id.slice(0, 8).toLowerCase(),
  };
  const book: BookMetadata = { title, revised, tree, slug, id, version, license, language };
  return { ...assembled, [bookFile(outline)]: book };
}

function treeNode(node: OutlineNode, version: string): TreeNode {
  const label = node.label.clone();
  label.walk((element) => element.setAttr(POSITION_ATTRIBUTE, undefined).setAttr("id", undefined));
  return {
    id: `${node.id}@${node.kind === "page" ? "" : version}`,
    title: innerXml(label).trim(),
    ...(node.tocType && { toc_type: node.tocType }),
    ...(node.tocTargetType && { toc_target_type: node.tocTargetType }),
    ...(node.kind === "group" && { contents: node.children.map((child) => treeNode(child, version)) }),
    slug: node.slug,
  };
}

function checkPages(outline: Outline, report: Report): void {
  for (const page of outline.unlisted) {
    report(pageNotInContents(page, { title: metadataOf(page, "document-title")?.text() ?? page.attr("id") ?? "" }));
  }
  for (const page of outline.pages) {
    const { twin } = page;
    if (!twin) continue;
    const details = { slug: twin.slug, first: describe(twin), second: describe(page) };
    report(sharedSlug(sourceOf(page) ?? sourceOf(twin), details));
  }
}

function sourceOf({ element, kind }: OutlinePage): Position | undefined {
  if (kind !== "page") return undefined;
  const title = element.find((part) => part.attr("data-type") === "document-title" && !!part.attr(POSITION_ATTRIBUTE));
  return positionOf(title ?? element);
}

function describe(page: OutlinePage): string {
  const source = sourceOf(page);
  return `"${page.title}" (${source ? `${source.file}:${source.line}` : "made by the book's style"})`;
}

/** What other books need in order to link into this one. `written` is `identitiesOf` the book before it was baked. */
export function linkTargets(outline: Outline, written: ReadonlyMap<string, string> = new Map()): LinkTargets {
  const targets: LinkTargets = {};
  for (const { id, kind, element } of outline.pages) {
    if (kind !== "page") continue;
    targets[id] = { canonical: metadataValue(element, "canonical-book-uuid") === outline.id, kept: [], moved: [] };
  }
  const places = placesOf(outline);
  // A style gives some elements a new id, such as a solution that of its exercise. Authors link to the old one.
  const bakedIds = new Map(
    outline.pages.flatMap(({ element }) => [...identitiesOf(element)].map(([id, identity]) => [identity, id])),
  );
  for (const [id, identity] of written) {
    const place = !places.has(id) && places.get(bakedIds.get(identity) ?? "");
    if (place) places.set(id, place);
  }
  for (const [bakedId, { page, fragment }] of places) {
    const origin = originOf(bakedId);
    if (!origin) continue;
    if (origin.page === page.id && origin.id === fragment) targets[origin.page]?.kept.push(fragment);
    else targets[origin.page]?.moved.push({ id: origin.id, page: page.id, fragment });
  }
  return targets;
}
