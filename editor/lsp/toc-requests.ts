import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Value } from "@sinclair/typebox/value";
import {
  type Connection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type TextEdit,
} from "vscode-languageserver/node.js";
import type { Repository } from "../../content/source/repository/index.ts";
import { applyEdits, type Edit, encodeLike } from "../../content/tools/authoring/edits.ts";
import { replaceFile } from "../../content/tools/authoring/save.ts";
import {
  addChapter,
  addPage,
  type Change,
  moveEntry,
  removeEntry,
  renameEntry,
} from "../../content/tools/authoring/toc-edits.ts";
import { parseXml, type SourceText } from "../../content/xml/index.ts";
import { messageOf } from "../../support/errors.ts";
import type { Project } from "./project.ts";
import type { Projects } from "./projects.ts";
import {
  EDIT_PARAMS,
  type EditMethod,
  type EditParams,
  type EditResult,
  type OrphansResult,
  type TocResult,
} from "./protocol.ts";
import { rangeOf } from "./ranges.ts";
import { orphansOf, tocOf } from "./toc.ts";

export function serveTocRequests(connection: Connection, projects: Projects): void {
  connection.onRequest("nisaba/toc", (): TocResult => ({ books: projects.all.flatMap(tocOf) }));
  connection.onRequest("nisaba/orphans", (): OrphansResult => {
    const results = projects.all.map(orphansOf);
    return { pages: results.flatMap(({ pages }) => pages), files: results.flatMap(({ files }) => files) };
  });

  // One edit at a time: each is planned on the text that the one before has left.
  let last: Promise<unknown> = Promise.resolve();
  const serve = <Method extends EditMethod>(
    method: Method,
    plan: (repository: Repository, params: EditParams<Method>) => Change,
  ): void => {
    connection.onRequest(method, (params: EditParams<Method>) => {
      const fault = Value.Errors(EDIT_PARAMS[method], params).First();
      if (fault)
        return new ResponseError(ErrorCodes.InvalidParams, `${fault.path || "The parameters"}: ${fault.message}.`);
      const done = last
        .then(() => {
          const project = projects.withBook(params.book, params.root);
          project.invalidate();
          return apply(plan(project.snapshot.repository, params), project, connection);
        })
        .catch((error) => new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error)));
      last = done;
      return done;
    });
  };
  serve("nisaba/addPage", addPage);
  serve("nisaba/addChapter", addChapter);
  serve("nisaba/move", moveEntry);
  serve("nisaba/rename", renameEntry);
  serve("nisaba/remove", removeEntry);
}

/** An open file is edited in the editor, where it may have unsaved text and can be undone. Others are written. */
async function apply({ edits, newPage }: Change, project: Project, connection: Connection): Promise<EditResult> {
  const bySource = new Map<SourceText, Edit[]>();
  for (const { source, edit } of edits) bySource.set(source, [...(bySource.get(source) ?? []), edit]);
  const changes: Record<string, TextEdit[]> = {};
  const writes = new Map<string, Uint8Array>();
  for (const [source, own] of bySource) {
    const text = applyEdits(source.text, own);
    // This throws, with nothing changed, if the file's namespaces are declared where the new text is out of reach.
    parseXml(text, source.file);
    const [document, path] = [project.documents.get(source.file), join(project.root, source.file)];
    if (!document) writes.set(path, encodeLike(text, readFileSync(path)));
    else changes[document.uri] = own.map((edit) => ({ range: rangeOf(source, edit), newText: edit.text }));
  }
  if (Object.keys(changes).length > 0) {
    const { applied, failureReason } = await connection.workspace.applyEdit({ changes });
    if (!applied) throw new Error(`The editor did not make the change. ${failureReason ?? ""}`.trim());
  }
  if (newPage) {
    const path = join(project.root, newPage.file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, newPage.text, { flag: "wx" });
  }
  for (const [path, bytes] of writes) replaceFile(path, bytes);
  project.invalidate();
  const changed = [...bySource.keys()].map(({ file }) => project.uriOf(file));
  return { changed, ...(newPage && { page: { id: newPage.id, uri: project.uriOf(newPage.file) } }) };
}
