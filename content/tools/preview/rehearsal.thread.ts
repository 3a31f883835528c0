// For the language server, which must go on answering while a large book is built. Each message is the editor's unsaved texts.
import { parentPort, workerData } from "node:worker_threads";
import { Workspace } from "../authoring/workspace.ts";
import { Preview } from "./preview.ts";
import { rehearse } from "./rehearsal.ts";

const workspace = new Workspace(workerData);
let preview: Preview | undefined;

parentPort?.on("message", async (unsaved: Map<string, string>) => {
  workspace.unsaved.clear();
  for (const [file, text] of unsaved) workspace.unsaved.set(file, text);
  preview?.refresh();
  preview ??= new Preview(workspace, { allowRecipes: false });
  parentPort?.postMessage((await rehearse(preview, { keep: true })).diagnostics);
});
