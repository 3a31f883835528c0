import { posix } from "node:path";
import type { Report } from "../../../diagnostics/index.ts";
import { NS } from "../../../xml/index.ts";
import { type Book, CONTAINER_FILE, type Collection, type Repository } from "../../repository/index.ts";
import { outsideRepository } from "../../repository/problems.ts";
import { checkPicture, nearestFile } from "../files.ts";
import { checkGrammar } from "../grammar/index.ts";
import { checkRoot } from "../metadata.ts";
import { attempt } from "../page/summary.ts";
import { missingMetadata } from "../problems.ts";
import { missingCollection, noBooks, notARepository, repeatedSlug, slugMismatch, unsafeSlug } from "./problems.ts";

const UNSAFE_SLUG = /[/\\<>:"|?*\p{C}]|^[-.]|\.$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/iu;
/** File systems allow 255 bytes, and the steps add endings to a slug. */
const MAX_SLUG_BYTES = 200;

/** Checks books.xml, and says whether it could be read. */
export function checkContainer(repository: Repository, report: Report): boolean {
  const { files } = repository;
  if (files.find(CONTAINER_FILE).kind === "missing") {
    report(notARepository({ file: CONTAINER_FILE }, { suggestion: nearestFile(files, CONTAINER_FILE) }));
    return false;
  }
  const { root, books } = attempt(() => repository.container, report) ?? {};
  if (!root || !books) return false;
  // Its elements are read by their names alone, so another namespace does no harm.
  if (root.name !== "container") return checkRoot(root, "container", NS.container, report);
  checkGrammar(root, "container", report);
  if (books.length === 0) report(noBooks(root));
  for (const variable of root.elements("var")) {
    const path = variable.attr("value")?.trim() ?? "";
    if (files.find(path.replace(/^\/+/, "")).kind === "outside") report(outsideRepository(variable, { path }));
  }
  const seen = new Set<string>();
  for (const book of books) {
    const { slug, element } = book;
    if (!slug) report(missingMetadata(element, { what: "The book's slug", example: '<book slug="my-book" …/>' }));
    else if (!isSafeSlug(slug)) report(unsafeSlug(element, { slug }));
    else if (seen.has(slug.toLowerCase())) report(repeatedSlug(element, { slug }));
    seen.add(slug.toLowerCase());
    const cover = repository.coverOf(book);
    if (cover) checkPicture(files, cover, { file: cover }, report);
  }
  return true;
}

export function isSafeSlug(slug: string): boolean {
  return !UNSAFE_SLUG.test(slug) && Buffer.byteLength(slug) <= MAX_SLUG_BYTES;
}

/** The collection of a book, if it is there and can be read. */
export function openCollection(repository: Repository, book: Book, report: Report): Collection | undefined {
  const { files, roots } = repository;
  const { slug, file, element } = book;
  const { kind } = files.find(file);
  if (kind === "outside") report(outsideRepository(element, { path: element.attr("href") ?? file }));
  else if (kind !== "file") {
    const near = nearestFile(files, file, roots.books);
    if (slug || element.attr("href")) report(missingCollection(element, { file, suggestion: near && `../${near}` }));
  }
  if (kind !== "file") return undefined;
  const [found, wanted] = [posix.basename(file).normalize("NFC"), `${slug}.collection.xml`];
  if (slug && isSafeSlug(slug) && found !== wanted) {
    report(slugMismatch(element, { slug, where: "its collection's file", found, fix: `Rename the file to ${wanted}` }));
  }
  const collection = attempt(() => repository.collection(book), report);
  return collection && checkRoot(collection.root, "collection", NS.collxml, report) ? collection : undefined;
}
