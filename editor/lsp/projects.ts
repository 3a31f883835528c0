import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Connection } from "vscode-languageserver/node.js";
import { CONTAINER_FILE } from "../../content/source/repository/index.ts";
import { UsageError } from "../../support/errors.ts";
import { Project } from "./project.ts";

/** The repositories of the editor's folders and of its open files. */
export class Projects {
  readonly #byRoot = new Map<string, Project>();

  constructor(private readonly connection: Connection) {}

  get all(): Project[] {
    return [...this.#byRoot.values()];
  }

  /** The folder may be a repository, lie in one, or hold several. */
  addFolder(uri: string): void {
    const folder = pathOf(uri);
    if (!folder || this.#around(folder) || !existsSync(folder)) return;
    for (const name of readdirSync(folder)) this.#around(join(folder, name));
  }

  removeFolder(uri: string): void {
    const folder = pathOf(uri);
    for (const project of this.all) {
      if (!folder || project.documents.size > 0 || relative(folder, project.root).startsWith("..")) continue;
      project.dispose();
      this.#byRoot.delete(project.root);
    }
  }

  /** The repository of a document, and the document's path in it. */
  locate(uri: string): { project: Project; file: string } | undefined {
    const path = pathOf(uri);
    const project = path ? this.#around(dirname(path)) : undefined;
    return path && project ? { project, file: relative(project.root, path).split(sep).join("/") } : undefined;
  }

  withBook(slug: string, root: string | undefined): Project {
    const candidates = this.all.filter((project) => root === undefined || pathOf(root) === project.root);
    const [found, second] = candidates.filter(({ snapshot }) => snapshot.survey?.repository.book(slug));
    if (!found) throw new UsageError(`There is no book "${slug}".`);
    if (second) throw new UsageError(`Several repositories have a book "${slug}". Say which with "root".`);
    return found;
  }

  #around(folder: string): Project | undefined {
    if (!this.#byRoot.has(folder) && existsSync(join(folder, CONTAINER_FILE))) {
      this.#byRoot.set(folder, new Project(folder, this.connection));
    }
    return this.#byRoot.get(folder) ?? (dirname(folder) === folder ? undefined : this.#around(dirname(folder)));
  }
}

function pathOf(uri: string): string | undefined {
  return uri.startsWith("file:") ? resolve(fileURLToPath(uri)) : undefined;
}
