import { once } from "node:events";
import { type OutputChannel, ProgressLocation, SnippetString, Uri, window, workspace } from "vscode";
import type { PicturesResult, TocResult } from "../../lsp/protocol.ts";
import { startNisaba } from "./command.ts";
import type { Ask } from "./contents.ts";

const WRONG_USAGE = 2;

/** The commands that work on a whole repository, or bring files into it. */
export class RepositoryCommands {
  constructor(
    private readonly ask: Ask,
    private readonly log: OutputChannel,
  ) {}

  async push(): Promise<void> {
    const root = await this.#root();
    const message = root && (await window.showInputBox({ prompt: "What did you change?" }));
    if (!root || !message || !(await workspace.saveAll())) return;
    // The message goes by standard input, since a shell would read it on Windows.
    const { status, said } = await this.#run("Pushing", root, ["push", "--message=-"], message);
    if (status === 0) void window.showInformationMessage(said);
    else void window.showErrorMessage(status === 1 ? "The book has errors, so it is not pushed. See Problems." : said);
  }

  async generateReadme(): Promise<void> {
    const root = await this.#root();
    if (!root) return;
    let result = await this.#run("Writing README.md", root, ["generate-readme"]);
    if (result.status === WRONG_USAGE) {
      const question = "README.md holds text that somebody wrote. Replace it?";
      if (!(await window.showWarningMessage(question, { modal: true }, "Replace"))) return;
      result = await this.#run("Writing README.md", root, ["generate-readme", "--force"]);
    }
    if (result.status === 0) await window.showTextDocument(Uri.parse(`${root}/README.md`));
    else void window.showErrorMessage(result.said);
  }

  async addPictures(): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor) throw new Error("Open the page that the pictures are for.");
    const filters = { Pictures: ["png", "jpg", "jpeg", "svg", "gif", "webp"] };
    const chosen = await window.showOpenDialog({ canSelectMany: true, filters, openLabel: "Add" });
    if (!chosen) return;
    const params = { uri: editor.document.uri.toString(), pictures: chosen.map(String) };
    const { markup } = await this.ask<PicturesResult>("nisaba/addPictures", params);
    await editor.insertSnippet(new SnippetString().appendText(markup));
  }

  /** The only open repository, or the one that the author picks. */
  async #root(): Promise<string | undefined> {
    const { books } = await this.ask<TocResult>("nisaba/toc", {});
    const roots = [...new Set(books.map(({ root }) => root.replace(/\/$/, "")))];
    if (roots.length === 0) throw new Error("No book repository is open.");
    return roots.length === 1 ? roots[0] : window.showQuickPick(roots, { title: "Which repository?" });
  }

  /** Returns the command's exit status, and its error or else its last line. All that it prints goes to the log. */
  #run(title: string, root: string, args: string[], input = ""): Thenable<{ status: number; said: string }> {
    return window.withProgress({ title, location: ProgressLocation.Notification }, async () => {
      const child = await startNisaba(args, Uri.parse(root).fsPath);
      let printed = "";
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding("utf8").on("data", (text: string) => {
          printed += text;
          this.log.append(text);
        });
      }
      child.stdin.on("error", () => undefined).end(input);
      const [status] = await once(child, "close");
      return { status, said: /^error: (.*)/ms.exec(printed)?.[1]?.trim() ?? printed.trim().split("\n").at(-1) ?? "" };
    });
  }
}
