// A stand-in for the part of VS Code's API that the tree and the preview use. VS Code itself cannot run in CI.
import { fileURLToPath } from "node:url";
import { assetPath } from "../../support/assets.ts";

const disposable = { dispose() {} };

export const seen = {
  commands: new Map<string, (...args: unknown[]) => Promise<void>>(),
  errors: [] as string[],
  opened: [] as string[],
  /** What the author types next. */
  input: "",
  /** The files that the author picks next. */
  picked: [] as string[],
  notices: [] as string[],
  tree: undefined,
  panel: undefined,
};

export const Uri = {
  parse: (text: string) => ({
    toString: () => text,
    get fsPath() {
      return fileURLToPath(text);
    },
  }),
};
export const TreeItemCollapsibleState = { None: 0, Collapsed: 1, Expanded: 2 };
export const ViewColumn = { Beside: -2 };
export const env = { asExternalUri: async (uri) => uri };
export const workspace = {
  textDocuments: [],
  saveAll: async () => true,
  getConfiguration: () => ({ get: () => assetPath("bin/nisaba.js") }),
};
export const commands = { registerCommand: (name, run) => seen.commands.set(name, run) && disposable };
export const ProgressLocation = { Notification: 15 };
export class SnippetString {
  value = "";
  appendText(text: string) {
    this.value += text;
    return this;
  }
}
export class ThemeIcon {}
export class EventEmitter {}
export class TreeItem {
  constructor(readonly label: string) {}
}
export class DataTransferItem {
  constructor(readonly value: unknown) {}
}

export const window = {
  activeTextEditor: undefined,
  showInputBox: async () => seen.input,
  showWarningMessage: async (_message, _options, button) => button,
  showInformationMessage: async (message) => seen.notices.push(message),
  showOpenDialog: async () => seen.picked,
  withProgress: (_options, work) => work(),
  showErrorMessage: async (message) => seen.errors.push(message),
  showTextDocument: async (uri) => seen.opened.push(String(uri)),
  onDidChangeActiveTextEditor: () => disposable,
  createTreeView(id, options) {
    seen.tree = { id, ...options };
    return disposable;
  },
  createWebviewPanel() {
    seen.panel = { webview: { html: "" }, onDidDispose: (close) => Object.assign(seen.panel, { close }) };
    return seen.panel;
  },
};
