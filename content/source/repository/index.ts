export { type Collection, pagesOf, type TocEntry, type TocGroup, type TocPage } from "./collection.ts";
export { type Book, CONTAINER_FILE, type Roots, STYLES_FOLDER } from "./container.ts";
export { type Found, iframeFiles, isInside, joinPath, RepositoryFiles, type Resolved } from "./files.ts";
export { Metadata } from "./metadata.ts";
export { type Link, Page } from "./page.ts";
export {
  type FileReference,
  fileReferencesOf,
  isRemote,
  type LinkTarget,
  linkTargetOf,
  withScheme,
} from "./references.ts";
export { isLfsPointer, isPageId, Repository } from "./repository.ts";
export { type FileSource, type FolderEntry, folderSource, overlaySource } from "./source.ts";
