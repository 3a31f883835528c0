import { createHash } from "node:crypto";
import { readFileSync, realpathSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { isIP } from "node:net";
import mime from "mime";
import pLimit from "p-limit";
import { siteAssets } from "../../content/formats/site/assets.ts";
import { webStyleSheet } from "../../content/formats/web/styles/index.ts";
import { watchFolder } from "../../content/tools/authoring/watch.ts";
import type { Workspace } from "../../content/tools/authoring/workspace.ts";
import type { BuildOptions } from "../../content/tools/preview/bake.ts";
import type { PreviewSite } from "../../content/tools/preview/book-site.ts";
import { type BookPreview, Preview } from "../../content/tools/preview/preview.ts";
import { ignoredIn } from "../../git/folder-state.ts";
import { assetPath } from "../../support/assets.ts";
import { messageOf } from "../../support/errors.ts";
import { Pages, relativeAddress, splitAddress } from "./pages.ts";

export interface PreviewListener {
  /** After a book has been looked at, whether or not that took any building. */
  looked(slug: string, result: BookPreview, seconds: number): void;
  failed(error: unknown): void;
}

type Reply = { status?: number; type: string; body: string | Uint8Array; lasting?: boolean } | { location: string };

const OWN_FILES = ["/.preview/client.js", "/.preview/overlay.css"];
const NOT_FOUND: Reply = { status: 404, type: "text/plain", body: "There is no such file.\n" };
/** Where a file system sends no events, reloading the page by hand must still show the change. */
const RECHECK_AFTER_MS = 2000;
/** After a draft, the whole book waits until the browser has loaded the page and the author has stopped saving. */
const FINISH_AFTER_MS = 3000;

export class PreviewServer {
  readonly http: Server;
  readonly #preview: Preview;
  readonly #pages: Pages;
  readonly #browsers = new Set<ServerResponse>();
  readonly #assets = new Map<string, Map<string, string | Uint8Array>>();
  /** Builds share their caches, so they take turns. */
  readonly #inTurn = pLimit(1);
  #finishing: NodeJS.Timeout | undefined;
  #draft: BookPreview | undefined;
  #lastBook: string | undefined;
  #lastWork = performance.now();

  constructor(
    private readonly workspace: Workspace,
    private readonly host: string,
    private readonly listener: PreviewListener,
    options: BuildOptions = {},
  ) {
    this.#preview = new Preview(workspace, options);
    this.#pages = new Pages(this.#preview, (slug, file) => this.#book(slug, file));
    this.http = createServer((request, response) => void this.#handle(request, response));
    this.http.once("listening", () => {
      const isWatched = (): boolean => this.#browsers.size > 0;
      this.http.once(
        "close",
        watchFolder(workspace.root, () => this.#changed(), listener.failed, isWatched),
      );
      // After the caller has said where the preview is.
      setImmediate(() => this.#changed());
    });
  }

  #changed(): void {
    this.#thenTellBrowsers(async () => {
      this.workspace.isIgnored = await ignoredIn(realpathSync(this.workspace.root));
      this.#preview.refresh();
      return this.#book(this.#lastBook ?? this.#preview.snapshot.survey?.repository.books[0]?.slug ?? "");
    });
  }

  #thenTellBrowsers(work: () => Promise<unknown>): void {
    this.#inTurn(async () => {
      await work();
      for (const browser of this.#browsers) browser.write("data: changed\n\n");
    }).catch(this.listener.failed);
  }

  /** A draft will do, unless `file` is not one of its new pages. */
  async #book(slug: string, file?: string): Promise<BookPreview> {
    const start = performance.now();
    const draft = await this.#preview.draft(slug);
    const result =
      draft && (file === undefined || draft.site?.drafted?.has(file)) ? draft : await this.#preview.book(slug);
    if (result === draft && draft !== this.#draft) {
      this.#draft = draft;
      clearTimeout(this.#finishing);
      this.#finishing = setTimeout(() => this.#thenTellBrowsers(() => this.#book(slug, "")), FINISH_AFTER_MS);
    }
    if (result.site) this.#lastBook = slug;
    this.#lastWork = performance.now();
    this.listener.looked(slug, result, (this.#lastWork - start) / 1000);
    return result;
  }

  async #handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const url = new URL(`http://${request.headers.host}${request.url}`);
      if (!this.#isOwnName(url.hostname)) {
        send(request, response, {
          status: 403,
          type: "text/plain",
          body: "Open the preview by the address that it printed.\n",
        });
      } else if (url.pathname === "/.preview/events") {
        // A proxy that compressed the stream would hold the events back.
        response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store, no-transform" });
        response.write("retry: 500\ndata: connected\n\n");
        this.#browsers.add(response.on("close", () => this.#browsers.delete(response)));
      } else send(request, response, await this.#inTurn(() => this.#reply(url)));
    } catch (error) {
      this.listener.failed(error);
      send(request, response, { status: 500, type: "text/plain", body: `${messageOf(error)}\n` });
    }
  }

  /** A web site that points its own name at this machine must not be able to read an unpublished book. */
  #isOwnName(name: string): boolean {
    const onLoopback = ["127.0.0.1", "::1", "localhost"].includes(this.host);
    return !onLoopback || name === "localhost" || isIP(name.replace(/^\[|\]$/g, "")) !== 0;
  }

  async #reply({ pathname, searchParams }: URL): Promise<Reply> {
    if (OWN_FILES.includes(pathname)) {
      return fileReply(pathname, readFileSync(assetPath("content/tools/preview/browser", splitAddress(pathname).file)));
    }
    if (pathname === "/.preview/open")
      return { location: await this.#pages.addressOfFile(searchParams.get("file") ?? "") };
    if (pathname === "/.preview/state") {
      const { path = "/", book, page } = Object.fromEntries(searchParams);
      const view = await this.#pages.view(path, { book, page });
      return { type: "application/json", body: JSON.stringify({ ...view, html: undefined }) };
    }
    const { slug, file } = splitAddress(pathname);
    if (/^(?:assets|resources)\//.test(file)) {
      const { site } = (await this.#preview.draft(slug)) ?? (await this.#preview.book(slug));
      return (site && this.#siteFile(site, file)) ?? NOT_FOUND;
    }
    if (pathname === "/favicon.ico") return NOT_FOUND;
    if (slug && !pathname.includes("/", 1)) return { location: slug === "index.html" ? "/" : `${pathname}/` };
    if (performance.now() - this.#lastWork > RECHECK_AFTER_MS) this.#preview.refresh();
    const { path, html, status } = await this.#pages.view(pathname);
    return path === pathname ? { status, type: "text/html", body: html } : { location: path };
  }

  #siteFile(site: PreviewSite, file: string): Reply | undefined {
    if (file.startsWith("assets/")) {
      const assets = this.#assets.get(site.language) ?? new Map(siteAssets(site.language, webStyleSheet()));
      this.#assets.set(site.language, assets);
      const data = assets.get(file) ?? site.file(file);
      return data === undefined ? undefined : fileReply(file, data);
    }
    // The site adds an ending to a picture's name.
    const name = file.slice("resources/".length);
    const converted = site.converted?.get(name.replace(/\.\w+$/, ""));
    if (converted) return fileReply(file, converted);
    const path = site.resources.get(name) ?? site.resources.get(name.replace(/\.\w+$/, ""));
    const { files } = this.#preview.snapshot.repository;
    const data = path && files.find(path).kind === "file" ? files.bytes(path) : site.file(file);
    return data === undefined ? undefined : fileReply(file, data);
  }
}

function fileReply(name: string, body: string | Uint8Array): Reply {
  // Fonts that come late make a browser lay the page out twice. A picture's name is the digest of its content.
  const lasting = /^assets\/fonts\/|^resources\/[\da-f]{40}\b/.test(name);
  return { type: mime.getType(name) ?? "application/octet-stream", body, lasting };
}

function send(request: IncomingMessage, response: ServerResponse, reply: Reply): void {
  if ("location" in reply) {
    response
      .writeHead(302, { location: relativeAddress(request.url?.replace(/\?.*/s, "") ?? "/", reply.location) })
      .end();
    return;
  }
  const { status = 200, type, body, lasting } = reply;
  const etag = `"${createHash("sha1").update(body).digest("hex")}"`;
  const headers = {
    "content-type": typeof body === "string" ? `${type}; charset=utf-8` : type,
    "cache-control": lasting ? "max-age=86400" : "no-cache",
    etag,
  };
  if (status === 200 && request.headers["if-none-match"] === etag) response.writeHead(304, headers).end();
  else response.writeHead(status, headers).end(body);
}
