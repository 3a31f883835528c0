import { posix } from "node:path";
import type { Report } from "../../../diagnostics/index.ts";
import { iframeFiles, joinPath, type Repository } from "../../repository/index.ts";
import { outsideRepository } from "../../repository/problems.ts";
import { checkContent, nearestFile } from "../files.ts";
import { missingDescription, missingFile } from "./problems.ts";
import type { PageSummary } from "./summary.ts";

const NOUNS = { picture: "picture", iframe: "iframe's file", file: "file" };

/** Checks the files that a page names. `checked` holds those whose content another page has had checked. */
export function checkReferences(page: PageSummary, repository: Repository, checked: Set<string>, report: Report): void {
  const { files, roots } = repository;
  for (const { written, role, optional, at } of page.references) {
    const { kind, path } = files.resolve(page.file, written);
    if (kind === "file") {
      if (checked.has(path)) continue;
      checked.add(path);
      for (const file of role === "iframe" ? iframeFiles(files, path) : [path]) checkContent(files, file, at, report);
    } else if (kind === "outside" && !optional) {
      report(outsideRepository(at, { path: written }));
    } else {
      const near = nearestFile(files, kind === "folder" ? joinPath(path, "index.html") : path, roots.media);
      const suggestion = near && posix.relative(`/${posix.dirname(page.file)}`, `/${near}`);
      if (optional) report(missingDescription(at, { written, suggestion }));
      else report(missingFile(at, { what: NOUNS[role], written, suggestion }));
    }
  }
}
