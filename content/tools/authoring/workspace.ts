import { statSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../../diagnostics/index.ts";
import { checkRepository } from "../../source/checks/index.ts";
import type { PageSummary } from "../../source/checks/page/summary.ts";
import type { PageCache, Survey } from "../../source/checks/survey.ts";
import { folderSource, joinPath, overlaySource, Repository } from "../../source/repository/index.ts";

export interface Snapshot {
  repository: Repository;
  survey: Survey | undefined;
  diagnostics: Diagnostic[];
}

/** A repository that is being edited. Each check reads again only the pages that have changed. */
export class Workspace {
  /** An editor's texts by path. They hide the files of those paths. */
  readonly unsaved = new Map<string, string>();
  /** Says which paths git ignores. A build does not get those files. */
  isIgnored: ((path: string) => boolean) | undefined;
  readonly #pages = new Map<string, PageSummary>();
  readonly #versions = new Map<string, string>();

  constructor(readonly root: string) {}

  check(): Snapshot {
    const [disk, { isIgnored }] = [folderSource(this.root), this];
    const entries = (folder: string) => disk.entries(folder).filter(({ name }) => !isIgnored?.(joinPath(folder, name)));
    const repository = new Repository(overlaySource(new Map(this.unsaved), { ...disk, entries }));
    const cache: PageCache = {
      get: (file) => {
        // The version is noted before the page is read, so a save during the reading is seen next time.
        const version = this.versionOf(file);
        if (this.#versions.get(file) !== version) this.#pages.delete(file);
        this.#versions.set(file, version);
        return this.#pages.get(file);
      },
      set: (file, summary) => this.#pages.set(file, summary),
    };
    return { repository, ...checkRepository(repository, cache) };
  }

  /** A text that changes whenever the file does. */
  versionOf(file: string): string {
    const unsaved = this.unsaved.get(file);
    if (unsaved !== undefined) return `unsaved ${unsaved}`;
    const stats = statSync(join(this.root, file), { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  }
}
