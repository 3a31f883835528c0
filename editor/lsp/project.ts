import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Connection } from "vscode-languageserver/node.js";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import { readLeniently } from "../../content/source/checks/frames.ts";
import { CONTAINER_FILE } from "../../content/source/repository/index.ts";
import { checkStyles } from "../../content/tools/authoring/styles.ts";
import { bookFolders, ownEntries } from "../../content/tools/authoring/usage.ts";
import { watchFolder } from "../../content/tools/authoring/watch.ts";
import { type Snapshot, Workspace } from "../../content/tools/authoring/workspace.ts";
import { messageOf } from "../../support/errors.ts";
import { Builds } from "./builds.ts";
import { normalized, toLspDiagnostic } from "./ranges.ts";
import { tocOf } from "./toc.ts";

/** A pause in typing. */
const CHECK_DELAY_MS = 150;

/** One book repository in the editor. It keeps the client's diagnostics up to date. */
export class Project {
  /** The open documents, by path in the repository. */
  readonly documents = new Map<string, TextDocument>();
  readonly #workspace: Workspace;
  readonly #published = new Map<string, string>();
  readonly #stopWatching: () => void;
  readonly #titles = new Map<string, string>();
  readonly #builds: Builds;
  #snapshot: Snapshot | undefined;
  #timer: NodeJS.Timeout | undefined;
  #structure = "";

  constructor(
    readonly root: string,
    private readonly connection: Connection,
  ) {
    this.#workspace = new Workspace(root);
    this.#builds = new Builds(root, this.#workspace.unsaved, {
      changed: () => this.#publishSoon(),
      failed: (error) => connection.console.error(`${root} could not be built: ${messageOf(error)}`),
    });
    const failed = (error: unknown): void =>
      connection.console.warn(`Changes on disk may go unseen: ${messageOf(error)}`);
    this.#stopWatching = watchFolder(root, () => this.invalidate(), failed);
    this.invalidate();
  }

  get snapshot(): Snapshot {
    this.#snapshot ??= this.#workspace.check();
    return this.#snapshot;
  }

  /** The editor's own spelling of the URI, for a file that is open. */
  uriOf(file: string): string {
    return this.documents.get(file)?.uri ?? pathToFileURL(join(this.root, file)).href;
  }

  /** A page keeps its last title while it is malformed, as it is during most typing. */
  titleOf(id: string): string {
    const title = this.snapshot.survey?.pages.get(id)?.title || this.#titles.get(id) || id;
    this.#titles.set(id, title);
    return title;
  }

  update(file: string, document: TextDocument): void {
    this.documents.set(file, document);
    this.#workspace.unsaved.set(file, document.getText());
    // A client may wait for the answer to each version of a document.
    this.#published.set(file, "");
    this.invalidate(file);
  }

  close(file: string): void {
    this.documents.delete(file);
    this.#workspace.unsaved.delete(file);
    this.invalidate();
  }

  invalidate(edited?: string): void {
    this.#snapshot = undefined;
    this.#builds.invalidate(edited);
    this.#publishSoon();
  }

  #publishSoon(): void {
    clearTimeout(this.#timer);
    const failed = (error: unknown): void =>
      this.connection.console.error(`${this.root} could not be checked: ${messageOf(error)}`);
    this.#timer = setTimeout(() => this.#publish().catch(failed), CHECK_DELAY_MS);
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#snapshot = undefined;
    this.#stopWatching();
    this.#builds.dispose();
    for (const file of this.#published.keys()) this.#send(file, []);
  }

  async #publish(): Promise<void> {
    const { snapshot } = this;
    const { repository, survey } = snapshot;
    const diagnostics = [
      ...snapshot.diagnostics,
      ...(survey ? await checkStyles(repository) : []),
      ...this.#builds.diagnostics,
    ];
    // After a change in the meantime, another check is on its way.
    if (this.#snapshot !== snapshot) return;
    const byFile = new Map<string, Diagnostic[]>([...this.#published.keys()].map((file) => [file, []]));
    for (const diagnostic of diagnostics) {
      const file = diagnostic.file ?? CONTAINER_FILE;
      if (!byFile.get(file)?.push(diagnostic)) byFile.set(file, [diagnostic]);
    }
    for (const [file, own] of byFile) {
      const signature = JSON.stringify(own);
      if (this.#published.get(file) !== signature) this.#send(file, own);
      if (own.length > 0) this.#published.set(file, signature);
      else this.#published.delete(file);
    }
    const files = this.snapshot.survey
      ? bookFolders(repository).flatMap((folder) => ownEntries(repository.files, folder))
      : [];
    const used = [...(this.snapshot.survey?.pages.values() ?? [])].map(({ references }) =>
      references.map(({ written }) => written),
    );
    const structure = JSON.stringify([tocOf(this), files, used]);
    if (structure !== this.#structure)
      void this.connection.sendNotification("nisaba/changed", { root: this.uriOf("") });
    this.#structure = structure;
  }

  #send(file: string, diagnostics: readonly Diagnostic[]): void {
    const exists = this.snapshot.repository.files.find(file).kind === "file";
    const placed = exists && diagnostics.some(({ line }) => line !== undefined);
    const lines = placed ? normalized(readLeniently(this.snapshot.repository.files, file)).split("\n") : [];
    void this.connection.sendDiagnostics({
      uri: this.uriOf(file),
      version: this.documents.get(file)?.version,
      diagnostics: diagnostics.map((diagnostic) => toLspDiagnostic(diagnostic, lines)),
    });
  }
}
