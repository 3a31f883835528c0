import { commands, type ExtensionContext, window } from "vscode";
import { LanguageClient } from "vscode-languageclient/node.js";
import { startNisaba } from "./command.ts";
import { registerFeatures } from "./features.ts";

let client: LanguageClient | undefined;

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("Nisaba");
  const patterns = ["**/*.cnxml", "**/*.collection.xml", "**/META-INF/books.xml"];
  const started = new LanguageClient("nisaba", "Nisaba", () => startNisaba(["lsp"]), {
    documentSelector: patterns.map((pattern) => ({ scheme: "file", pattern })),
    outputChannel: log,
  });
  client = started;
  const { contents, disposables } = registerFeatures((method, params) => started.sendRequest(method, params), log);
  subscriptions.push(
    log,
    ...disposables,
    started.onNotification("nisaba/changed", () => contents.refresh()),
  );
  await started.start();
  await commands.executeCommand("setContext", "nisaba.active", true);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
