import { pathToFileURL } from "node:url";
import {
  CodeActionKind,
  type Connection,
  type InitializeParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import manifest from "../../package.json" with { type: "json" };
import { codeActions, completions, definitions, FIX_ALL, type Subject, symbols } from "./features.ts";
import { servePictureRequests } from "./picture-requests.ts";
import { Projects } from "./projects.ts";
import { serveTocRequests } from "./toc-requests.ts";

export function serveLanguage(connection: Connection): void {
  const projects = new Projects(connection);
  const documents = new TextDocuments(TextDocument);

  connection.onInitialize((params) => {
    connection.onInitialized(() => {
      for (const uri of foldersOf(params)) projects.addFolder(uri);
      connection.onNotification("workspace/didChangeWorkspaceFolders", ({ event }) => {
        for (const { uri } of event.removed) projects.removeFolder(uri);
        for (const { uri } of event.added) projects.addFolder(uri);
      });
    });
    return {
      serverInfo: { name: "nisaba", version: manifest.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        completionProvider: { triggerCharacters: ['"', "'", "/"] },
        definitionProvider: true,
        documentSymbolProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });

  const about = <Result>({ uri }: { uri: string }, answer: (subject: Subject) => Result): Result | undefined => {
    const subject = projects.locate(uri);
    return subject && answer(subject);
  };
  documents.onDidChangeContent(({ document }) =>
    about(document, ({ project, file }) => project.update(file, document)),
  );
  documents.onDidClose(({ document }) => about(document, ({ project, file }) => project.close(file)));
  documents.onDidSave(({ document }) => about(document, ({ project }) => project.invalidate()));
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const change of changes) about(change, ({ project }) => project.invalidate());
  });
  connection.onCompletion(({ textDocument, position }) =>
    about(textDocument, (subject) => completions(subject, position)),
  );
  connection.onDefinition(({ textDocument, position }) =>
    about(textDocument, (subject) => definitions(subject, position)),
  );
  connection.onDocumentSymbol(({ textDocument }) => about(textDocument, symbols));
  connection.onCodeAction((params) => about(params.textDocument, (subject) => codeActions(subject, params)));
  serveTocRequests(connection, projects);
  servePictureRequests(connection, projects);
  documents.listen(connection);
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  return rootUri ? [rootUri] : rootPath ? [pathToFileURL(rootPath).href] : [];
}
