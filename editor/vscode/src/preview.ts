import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { env, type OutputChannel, Uri, ViewColumn, type WebviewPanel, window } from "vscode";
import { startNisaba, stop } from "./command.ts";

interface Server {
  root: string;
  child: Promise<ChildProcessWithoutNullStreams>;
  url: Promise<string>;
}

/** A panel that shows `nisaba preview`, at the page whose source is being edited. */
export class PreviewPanel {
  #panel: WebviewPanel | undefined;
  #server: Server | undefined;

  constructor(private readonly log: OutputChannel) {}

  /** `path` is a file or folder of a book repository. */
  async open(path: string): Promise<void> {
    const root = repositoryOf(path);
    if (!root) throw new Error("Open a file of a book first.");
    if (!this.#panel) {
      const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
      this.#panel = window.createWebviewPanel("nisaba.preview", "Preview", place, {
        enableScripts: true,
        retainContextWhenHidden: true,
      });
      this.#panel.onDidDispose(() => {
        this.#panel = undefined;
        this.dispose();
      });
    } else this.#panel.reveal(undefined, true);
    await this.#show(root, path);
  }

  async follow(path: string): Promise<void> {
    const root = this.#panel && path.endsWith(".cnxml") ? repositoryOf(path) : undefined;
    if (root) await this.#show(root, path);
  }

  dispose(): void {
    void this.#server?.child.then(stop, () => undefined);
    this.#server = undefined;
  }

  async #show(root: string, path: string): Promise<void> {
    if (this.#server?.root !== root) this.dispose();
    this.#server ??= this.#start(root);
    // On a remote machine, this forwards the port.
    const base = (await env.asExternalUri(Uri.parse(await this.#server.url))).toString(true).replace(/\/?$/, "/");
    const file = encodeURIComponent(relative(root, path).split(sep).join("/"));
    if (!this.#panel) return;
    this.#panel.webview.html = `<!DOCTYPE html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; frame-src ${new URL(base).origin}">
<iframe title="Preview" src="${base}.preview/open?file=${file}" style="position: fixed; inset: 0; width: 100%; height: 100%; border: 0"></iframe>`;
  }

  #start(root: string): Server {
    const child = startNisaba(["preview", ".", "--port", "0"], root);
    const url = child.then((started) => this.#addressOf(started));
    const server = { root, child, url };
    const forget = (): void => {
      if (this.#server === server) this.#server = undefined;
    };
    child.then((started) => started.once("exit", forget), forget);
    return server;
  }

  #addressOf(child: ChildProcessWithoutNullStreams): Promise<string> {
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => this.log.append(text));
    return new Promise((resolve, reject) => {
      child.stdout.on("data", (text: string) => {
        const [url] = /http:\/\/\S+/.exec(text) ?? [];
        if (url) resolve(url);
      });
      child.once("exit", () => reject(new Error('The preview has stopped. The output "Nisaba" says why.')));
    });
  }
}

function repositoryOf(path: string): string | undefined {
  if (existsSync(join(path, "META-INF/books.xml"))) return path;
  return dirname(path) === path ? undefined : repositoryOf(dirname(path));
}
