import { posix } from "node:path";
import type { Report } from "../../../diagnostics/index.ts";
import { iframeFiles, joinPath, type Repository } from "../../repository/index.ts";
import { outsideRepository } from "../../repository/problems.ts";
import { checkContent, checkPicture, nearestFile } from "../files.ts";
import { ambiguousFile, missingDescription, missingFile } from "./problems.ts";
import type { PageSummary } from "./summary.ts";

const NOUNS = { picture: "picture", iframe: "iframe's file", file: "file" };

/** Checks the files that a page names. `checked` holds those whose content another page has had checked. */
export function checkReferences(page: PageSummary, repository: Repository, checked: Set<string>, report: Report): void {
  const { files, roots } = repository;
  const fromPage = (path: string): string => posix.relative(`/${posix.dirname(page.file)}`, `/${path}`);
  for (const { written, role, optional, at } of page.references) {
    const { kind, path } = repository.findFile(page.file, written);
    if (kind === "file") {
      if (checked.has(path)) continue;
      checked.add(path);
      if (role === "picture") checkPicture(files, path, at, report);
      else
        for (const file of role === "iframe" ? iframeFiles(files, path) : [path]) checkContent(files, file, at, report);
    } else if (kind === "outside" && !optional) {
      report(outsideRepository(at, { path: written }));
    } else if (!optional && repository.media.namesakes(written).length > 1) {
      const paths = repository.media.namesakes(written).map(fromPage);
      report(ambiguousFile(at, { written, paths }));
    } else {
      const near = nearestFile(files, kind === "folder" ? joinPath(path, "index.html") : path, roots.media);
      const suggestion = near && fromPage(near);
      if (optional) report(missingDescription(at, { written, suggestion }));
      else report(missingFile(at, { what: NOUNS[role], written, suggestion }));
    }
  }
}
