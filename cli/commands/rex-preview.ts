import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import mime from "mime";
import { folderSource, RepositoryFiles } from "../../content/source/repository/index.ts";
import { readArchive } from "../../content/tools/archives/books.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { bookFile, pagesOf, percentDecode } from "../../support/web-names.ts";
import { listen, toPort } from "../preview/listening.ts";
import { printable } from "../terminal.ts";

/** The port and the reader that enki uses. */
const USUAL = { port: 12931, rex: "https://rex-web-production.herokuapp.com" };
/** REX runs on another site, and a browser lets a public site read from this machine only if it is told so. */
const CORS = {
  "access-control-allow-origin": "*",
  "access-control-allow-headers": "*",
  "access-control-allow-private-network": "true",
  "cache-control": "no-cache",
};

export function define(command: Command): void {
  command
    .argument("[folder]", "the output folder of a build, or a web archive", "out")
    .option("--port <n>", "the port", toPort, USUAL.port)
    .option("--rex <url>", "the reader to print addresses for", USUAL.rex)
    .action(serveArchive);
}

export async function serveArchive(folder: string, { port, rex } = USUAL): Promise<void> {
  const { root, books } = readArchive(folder);
  const server = createServer((request, response) => {
    try {
      answer(root, request, response);
    } catch (error) {
      response.writeHead(500, CORS).end(messageOf(error));
    }
  });
  await listen(server, port, "127.0.0.1").catch((error) => {
    throw new UsageError(`${messageOf(error)}. Choose another port: nisaba rex-preview --port N`);
  });
  const archive = `http://localhost:${(server.address() as AddressInfo).port}`;
  console.log(`The archive is at ${archive}, until Ctrl-C. Open a book in REX:`);
  for (const book of books) {
    const path = `apps/rex/books/${bookFile(book)}/pages/${pagesOf(book.tree)[0]?.slug ?? ""}`;
    console.log(printable(`${book.slug}: ${rex.replace(/\/+$/, "")}/${path}?archive=${archive}`));
  }
}

function answer(root: string, { method, url = "" }: IncomingMessage, response: ServerResponse): void {
  // The folder is listed anew each time, so that a build made in the meantime shows.
  const files = new RepositoryFiles(folderSource(root));
  const { kind, path } = files.find(percentDecode(url.replace(/^\/|\?.*/gs, "")));
  if (method === "OPTIONS") response.writeHead(204, CORS).end();
  else if (kind !== "file" || !/^(?:contents|resources)\//.test(path)) response.writeHead(404, CORS).end();
  else {
    const hasSidecar = files.find(`${path}.json`).kind === "file";
    const type = hasSidecar ? JSON.parse(String(files.bytes(`${path}.json`))).mime_type : mime.getType(path);
    const body = files.bytes(path);
    response.writeHead(200, { ...CORS, "content-type": type ?? "application/octet-stream" }).end(body);
  }
}
