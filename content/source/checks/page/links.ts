import type { Report } from "../../../diagnostics/index.ts";
import { nearest } from "../../../diagnostics/suggest.ts";
import type { Position } from "../../../xml/index.ts";
import { joinPath, type Repository } from "../../repository/index.ts";
import { isAncillary, type Survey } from "../survey.ts";
import { ambiguousTarget, linkToAncillary, missingH5p, missingTarget, pageInNoBook, pageOutside } from "./problems.ts";
import type { PageSummary } from "./summary.ts";

export function checkLinks(page: PageSummary, survey: Survey, report: Report): void {
  for (const { target, at } of page.links) {
    if (target.kind === "h5p") checkH5p(target.name, at, survey.repository, report);
    if (target.kind !== "page") continue;
    const id = target.document ?? page.id;
    const other = survey.pages.get(id);
    if (!other) {
      // A page that a book lists and that is missing has been reported there.
      if (!survey.holders.has(id)) report(pageOutside(at, { id, suggestion: nearest(id, survey.pages.keys()) }));
    } else if (other !== page && survey.complete && survey.holders.has(page.id) && !survey.holders.has(id)) {
      report(pageInNoBook(at, { id }));
    } else if (other !== page && isAncillary(other)) {
      report(linkToAncillary(at, { id }));
    } else if (target.id) {
      checkTarget(target.id, other, at, survey, report);
    }
  }
}

function checkTarget(id: string, page: PageSummary, at: Position, survey: Survey, report: Report): void {
  const { source, ids } = page;
  const offsets = ids.get(id);
  if (!source || offsets?.length === 1) return;
  const where = page.file === at.file ? "this page" : `the page ${page.id}`;
  if (offsets) {
    const lines = offsets.slice(0, 10).map((offset) => source.positionAt(offset).line);
    report(ambiguousTarget(at, { id, page: where, lines }));
  } else {
    const owners = [...survey.pages.values()].filter((other) => other.ids.has(id));
    const elsewhere = owners.length === 1 ? owners[0]?.id : undefined;
    report(missingTarget(at, { id, page: where, elsewhere, suggestion: nearest(id, ids.keys()) }));
  }
}

function checkH5p(name: string, at: Position, repository: Repository, report: Report): void {
  const { files, roots } = repository;
  const folder = repository.h5pFolders(name).public;
  const parts = ["h5p.json", "content.json"].map((part) => joinPath(folder, part));
  const file = parts.find((part) => files.find(part).kind !== "file");
  if (!file) return;
  const others = files.find(folder).kind === "missing" && files.find(roots.public).kind === "folder";
  const names = others ? files.entries(roots.public).map((entry) => entry.name) : [];
  report(missingH5p(at, { name, file, suggestion: nearest(name, names) }));
}
