import { commands, type Disposable, type OutputChannel, Uri, window } from "vscode";
import { type Ask, Contents, type Row } from "./contents.ts";
import { Editing } from "./editing.ts";
import { PreviewPanel } from "./preview.ts";
import { RepositoryCommands } from "./repository.ts";

/** Registers the tree, the preview and the commands of package.json. */
export function registerFeatures(ask: Ask, log: OutputChannel): { contents: Contents; disposables: Disposable[] } {
  const contents = new Contents(ask);
  const editing = new Editing(ask);
  const preview = new PreviewPanel(log);
  const repository = new RepositoryCommands(ask, log);
  const complain = (error: Error): void => void window.showErrorMessage(error.message);
  const openPreview = async (): Promise<void> => {
    const edited = window.activeTextEditor?.document;
    const uri =
      edited?.languageId === "xml" ? edited.uri : Uri.parse((await contents.getChildren())[0]?.root ?? "file:///");
    await preview.open(uri.fsPath);
  };
  const disposables = [
    preview,
    window.createTreeView("nisaba.contents", {
      treeDataProvider: contents,
      dragAndDropController: editing,
      showCollapseAll: true,
    }),
    window.onDidChangeActiveTextEditor(
      (editor) => editor && preview.follow(editor.document.uri.fsPath).catch(complain),
    ),
    commands.registerCommand("nisaba.preview", () => openPreview().catch(complain)),
    commands.registerCommand("nisaba.addPage", (row: Row) => editing.addPage(row)),
    commands.registerCommand("nisaba.addAncillary", (row: Row) => editing.addPage(row, true)),
    commands.registerCommand("nisaba.addPictures", () => repository.addPictures().catch(complain)),
    commands.registerCommand("nisaba.generateReadme", () => repository.generateReadme().catch(complain)),
    commands.registerCommand("nisaba.push", () => repository.push().catch(complain)),
    commands.registerCommand("nisaba.addChapter", (row: Row) => editing.addChapter(row)),
    commands.registerCommand("nisaba.rename", (row: Row) => editing.rename(row)),
    commands.registerCommand("nisaba.moveUp", (row: Row) => editing.shift(row, "up")),
    commands.registerCommand("nisaba.moveDown", (row: Row) => editing.shift(row, "down")),
    commands.registerCommand("nisaba.remove", (row: Row) => editing.remove(row)),
  ];
  return { contents, disposables };
}
