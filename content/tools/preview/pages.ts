import type { ConvertedPage } from "../../assemble/cnxml/index.ts";
import { convertPrepared } from "../../assemble/library.ts";
import type { Diagnostic, Report } from "../../diagnostics/index.ts";
import type { PageSummary } from "../../source/checks/page/summary.ts";
import type { LinkJudge } from "../../source/lineup/dead-ends.ts";
import { iframeFiles, Page, type Repository } from "../../source/repository/index.ts";
import { pageWithMetadata, Resources } from "../../source/resources/index.ts";
import { parseXml } from "../../xml/index.ts";

export interface KeptPage {
  version: string;
  converted: ConvertedPage;
  resources: Pick<Resources, "paths" | "sidecars">;
  diagnostics: Diagnostic[];
}

interface WantedPage {
  id: string;
  language: string;
  version: string;
  readable: boolean;
}

/** A text that changes whenever a page does, or a file that it names. */
export function versionOfPage(page: PageSummary, repository: Repository, versionOf: (file: string) => string): string {
  const named = page.references.flatMap(({ written, role }) => {
    const { kind, path } = repository.findFile(page.file, written);
    if (kind !== "file") return [];
    return role === "iframe" ? iframeFiles(repository.files, path) : [path];
  });
  return [page.file, ...named].map((file) => `${file} ${versionOf(file)}`).join("\n");
}

/** Pages as XHTML, each converted again only when its version is new. */
export class ConvertedPages {
  readonly #kept = new Map<string, KeptPage>();

  clear(): void {
    this.#kept.clear();
  }

  get(repository: Repository, judge: LinkJudge, { id, language, version, readable }: WantedPage): KeptPage {
    const key = `${language} ${id}`;
    const kept = this.#kept.get(key);
    // While a page is malformed, as it is during much typing, its last text stands in, so that the others still change.
    if (kept && (kept.version === version || !readable)) return kept;
    const diagnostics: Diagnostic[] = [];
    const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
    const resources = new Resources(repository);
    const source = repository.readPage(id);
    // Assembling fills in the canonical book, which depends on the collections.
    const text = pageWithMetadata(source, { repository, resources, canonicalBook: "", judge, keepGoing: true, report });
    const converted = convertPrepared(new Page(id, source.file, parseXml(text, source.file)), language, report);
    const fresh = {
      version,
      converted,
      resources: { paths: resources.paths, sidecars: resources.sidecars },
      diagnostics,
    };
    this.#kept.set(key, fresh);
    return fresh;
  }
}
