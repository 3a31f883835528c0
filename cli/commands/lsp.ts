import { type Command, Option } from "commander";
import { createConnection } from "vscode-languageserver/node.js";
import { serveLanguage } from "../../editor/lsp/server.ts";

export function define(command: Command): void {
  // Editors add these two on their own. The library reads the second from the command line.
  command
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(() => serveLanguage(createConnection(process.stdin, process.stdout)));
}
