import { posix } from "node:path";
import { BookError, type Diagnostic } from "../../diagnostics/index.ts";
import { isToolFile } from "../../source/checks/files.ts";
import type { PageSummary } from "../../source/checks/page/summary.ts";
import { type PageCache, type Survey, surveyRepository } from "../../source/checks/survey.ts";
import {
  type Book,
  CONTAINER_FILE,
  type FolderEntry,
  iframeFiles,
  isInside,
  isRemote,
  joinPath,
  type Repository,
  type RepositoryFiles,
} from "../../source/repository/index.ts";

const HAS_ADDRESSES = /\.(?:x?html?|css|m?js|svg|json)$/i;
const ADDRESS = /["'(=]\s*([^"'()<>=\n]{1,300}?\.[a-z\d]{1,8})(?=[?#"')>]|\s)/gi;

/** A survey in which every collection could be read. Without that, nobody can say what is in use. */
export function completeSurvey(repository: Repository, cache?: PageCache): Survey {
  const diagnostics: Diagnostic[] = [];
  const survey = surveyRepository(repository, (diagnostic) => diagnostics.push(diagnostic), cache);
  if (!survey?.complete || survey.collections.size === 0) throw new BookError(diagnostics);
  return survey;
}

/** The files that no book uses. */
export function findOrphans(survey: Survey): string[] {
  const pages = [...survey.holders.keys()].flatMap((id) => survey.pages.get(id) ?? []);
  return filesNotUsedBy(survey.repository, survey.repository.books, pages);
}

/** The files in the books' folders that these books and pages do not need. Other folders are none of our business. */
export function filesNotUsedBy(
  repository: Repository,
  books: readonly Book[],
  pages: readonly PageSummary[],
): string[] {
  const unreadable = pages.filter(({ source }) => !source);
  if (unreadable.length > 0) throw new BookError(unreadable.flatMap(({ diagnostics }) => diagnostics));
  const { files } = repository;
  const paths = [
    ...books.flatMap((book) => usedByBook(files, book)),
    ...pages.flatMap((page) => usedByPage(repository, page)),
  ];
  const used = new Set([CONTAINER_FILE, ...paths].map((path) => files.realPath(path)));
  const isUsed = ({ kind, path, target = path }: FolderEntry & { path: string }): boolean =>
    kind === "folder" ? [...used].some((file) => isInside(file, target)) : used.has(target);
  const entries = bookFolders(repository).flatMap((folder) => ownEntries(files, folder));
  const unused = entries.filter((entry) => !isUsed(entry) && !isFurniture(entry.path, repository));
  return [...new Set(unused.map(({ path }) => path))].sort();
}

export function bookFolders({ files, roots }: Repository): string[] {
  const folders = [...Object.values(roots), "cover"].filter((folder) => files.find(folder).kind === "folder");
  return folders.map((folder) => files.realPath(folder));
}

/** The files and symbolic links below a folder, each by its one real path. */
export function ownEntries(
  files: RepositoryFiles,
  folder: string,
  skip: (name: string) => boolean = isToolFile,
): (FolderEntry & { path: string })[] {
  return files.entries(folder).flatMap((entry) => {
    if (skip(entry.name)) return [];
    const path = joinPath(folder, entry.name);
    return entry.kind === "folder" && entry.target === undefined ? ownEntries(files, path, skip) : [{ ...entry, path }];
  });
}

/** Where a root is the whole repository, a README or a recipe lies among the books' files. */
function isFurniture(path: string, { roots }: Repository): boolean {
  const inOwnFolder = [...Object.values(roots), "cover"].some((root) => root !== "" && isInside(path, root));
  if (inOwnFolder) return false;
  return isInside(path, "styles") || !/\.(?:cnxml|collection\.xml|jpe?g|png|gif|svg|webp)$/i.test(path);
}

function usedByBook(files: RepositoryFiles, { slug, file }: Book): string[] {
  const covers = files.find("cover").kind === "folder" ? files.walk("cover").map(({ path }) => path) : [];
  const own = covers.filter((path) => path.normalize("NFC").startsWith(`cover/${slug}-cover.`));
  return [file, ...own];
}

function usedByPage(repository: Repository, page: PageSummary): string[] {
  const { files } = repository;
  const referenced = page.references.flatMap(({ written, role }) => {
    const { kind, path } = repository.findFile(page.file, written);
    if (kind !== "file") return [];
    return role === "iframe" ? usedByIframe(repository, page, path) : [path];
  });
  const exercises = page.links
    .flatMap(({ target }) => (target.kind === "h5p" ? Object.values(repository.h5pFolders(target.name)) : []))
    .filter((folder) => files.find(folder).kind === "folder")
    .flatMap((folder) => files.walk(folder).map(({ path }) => path));
  return [page.file, ...referenced, ...exercises];
}

/** A folder of its own belongs to an iframe whole. Elsewhere, its assets are the files that it names. */
function usedByIframe({ files, roots }: Repository, page: PageSummary, start: string): string[] {
  const shared = [".", posix.dirname(page.file), ...Object.values(roots)].includes(posix.dirname(start));
  const used = new Set(shared ? [start] : iframeFiles(files, start));
  for (const file of used) {
    if (!HAS_ADDRESSES.test(file)) continue;
    for (const [, address = ""] of new TextDecoder().decode(files.bytes(file)).matchAll(ADDRESS)) {
      // A script's addresses start from the page that loads it.
      const found = isRemote(address) ? [] : [file, start].map((from) => files.resolve(from, address));
      for (const { kind, path } of found) if (kind === "file") used.add(path);
    }
  }
  return [...used];
}
