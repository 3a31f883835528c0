import { spawn } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { assetPath } from "../../../support/assets.ts";
import { book, COLLECTION, M1, para } from "../../content/source/checks/support.ts";
import { page } from "../../support/books.ts";
import { tempFolder, writeFiles } from "../../support/folders.ts";

const M2 = "modules/m2/index.cnxml";
const files = book(para('<link document="m2" target-id="second">see</link>'));
const root = join(tempFolder(), "my bóok");
const uri = (file: string) => pathToFileURL(join(root, file)).href;

let child: ReturnType<typeof spawn>;
let server: ReturnType<typeof createMessageConnection>;
let version = 0;
const open = new Map<string, string>();
const published = new Map<string, { code: string; range: object }[]>();

function type(file: string, text: string) {
  const textDocument = { uri: uri(file), version: ++version, languageId: "xml", text };
  const method = open.has(uri(file)) ? "didChange" : "didOpen";
  open.set(uri(file), text);
  return server.sendNotification(`textDocument/${method}`, { textDocument, contentChanges: [{ text }] });
}

function close(file: string) {
  open.delete(uri(file));
  return server.sendNotification("textDocument/didClose", { textDocument: { uri: uri(file) } });
}

const edited = (text: string, edits) => TextDocument.applyEdits(TextDocument.create("", "xml", 0, text), edits);
const codes = (file: string) =>
  expect.poll(() => published.get(uri(file))?.map(({ code }) => code), { timeout: 60_000 });

/** Types a page whose content has `|` at the cursor, and asks about that place. */
async function ask(method: string, content: string, params = {}) {
  await type(M1, page("m1", content.replace("|", "")).replaceAll("\n", "\r\n"));
  const position = { line: 8, character: content.indexOf("|") };
  return server.sendRequest(`textDocument/${method}`, { textDocument: { uri: uri(M1) }, position, ...params });
}

beforeAll(async () => {
  writeFiles(root, files);
  child = spawn(process.execPath, [assetPath("bin/nisaba.js"), "lsp", "--stdio"]);
  server = createMessageConnection(child.stdout, child.stdin);
  server.onNotification(
    "textDocument/publishDiagnostics",
    (params) => void published.set(params.uri, params.diagnostics),
  );
  server.onRequest("workspace/applyEdit", async ({ edit }) => {
    await type(COLLECTION, edited(open.get(uri(COLLECTION)), edit.changes[uri(COLLECTION)]));
    return { applied: true };
  });
  server.listen();
  await server.sendRequest("initialize", { processId: null, rootUri: uri(""), capabilities: {} });
  await server.sendNotification("initialized", {});
});

afterAll(async () => {
  const exited = new Promise((resolve) => child.on("exit", resolve));
  await server.sendRequest("shutdown");
  await server.sendNotification("exit");
  expect(await exited).toBe(0);
});

test("an unsaved edit shows its effect on a file that is not open, until it is dropped", async () => {
  await type(M2, String(files[M2]).replace("second", "other"));
  await codes(M1).toEqual(["missing-link-target"]);
  expect(published.get(uri(M1))[0].range).toEqual({
    start: { line: 8, character: 13 },
    end: { line: 8, character: 52 },
  });
  await close(M2);
  await codes(M1).toEqual([]);
});

test("what only a build would show is shown too, for unsaved text", async () => {
  await type(M2, page("m2", '<para id="second"><link target-id="second"/></para>'));
  await codes(M2).toEqual(["unlabelled-link"]);
  await close(M2);
  await codes(M2).toEqual([]);
});

test("changes on disk are seen without the editor's help", async () => {
  rmSync(join(root, "modules/m2"), { recursive: true });
  await codes(COLLECTION).toEqual(["missing-page"]);
  writeFiles(root, { [M2]: files[M2] });
  await codes(COLLECTION).toEqual([]);
});

test.each([
  ['<image src="|', ["../../media/lever.png"]],
  ['<link document="|"/>', ["m1", "m2"]],
  ['<figure id="fig"/><link target-id="f|', ["fig"]],
  ['<link target-id="|" document="m2"/>', ["second"]],
  ['<para id="p">src="|</para>', []],
])("completes %s", async (content, labels) => {
  expect((await ask("completion", content)).map(({ label }) => label)).toEqual(labels);
});

test("a completion replaces the whole value", async () => {
  const [{ textEdit }] = await ask("completion", '<image src="../le|x.gif" id="a"/>');
  expect(edited(open.get(uri(M1)), [textEdit])).toContain('<image src="../../media/lever.png" id="a"/>');
});

test("goes to a link's target, and to a picture", async () => {
  const found = await ask("definition", para('😀<link document="m2" target-id="second">s|ee</link>'));
  expect(found).toMatchObject([{ uri: uri(M2), range: { start: { line: 8, character: 0 } } }]);
  expect(await ask("definition", '<image src="../../me|dia/lever.png"/>')).toMatchObject([
    { uri: uri("media/lever.png") },
  ]);
  expect(await ask("definition", para('<link document="m2"/> pl|ain'))).toEqual([]);
});

test("outlines a page", async () => {
  const outline = await ask(
    "documentSymbol",
    '|<section id="s"><title>Levers</title>\n<para id="p"><figure id="f"/></para>\n</section>',
  );
  expect(outline).toMatchObject([
    { name: "Levers", range: { end: { line: 10, character: 10 } }, children: [{ name: "f", detail: "figure" }] },
  ]);
});

test("the quick fix adds ids that are not taken", async () => {
  const range = { start: { line: 8, character: 0 }, end: { line: 8, character: 1 } };
  const [fix] = await ask("codeAction", '|<para>a</para><para id="para-00001"/><note id="">b</note>', {
    range,
    context: { diagnostics: [] },
  });
  await codes(M1).toEqual(["missing-id", "missing-id"]);
  await type(M1, edited(open.get(uri(M1)), fix.edit.changes[uri(M1)]));
  expect(open.get(uri(M1))).toContain('<para id="para-00002">a</para><para id="para-00001"/><note id="note-00001">');
  await codes(M1).toEqual([]);
});

test("edits the table of contents: on disk, and through the editor once the file is open", async () => {
  const onDisk = () => readFileSync(join(root, COLLECTION), "utf8");
  const added = await server.sendRequest("nisaba/addPage", { book: "demo", title: "Pulleys" });
  expect(added).toEqual({ changed: [uri(COLLECTION)], page: { id: "m00003", uri: uri("modules/m00003/index.cnxml") } });
  const saved = onDisk();
  await type(COLLECTION, saved);
  await Promise.all([
    server.sendRequest("nisaba/addChapter", { book: "demo", title: "Two" }),
    server.sendRequest("nisaba/move", { book: "demo", path: [1], to: { book: "demo", parent: [2] } }),
    server.sendRequest("nisaba/rename", { book: "demo", path: [1, 0], title: "Wheels" }),
    server.sendRequest("nisaba/remove", { book: "demo", path: [0, 1] }),
  ]);
  expect(onDisk()).toBe(saved);
  expect((await server.sendRequest("nisaba/toc")).books).toMatchObject([
    {
      slug: "demo",
      entries: [
        { title: "One", entries: [{ id: "m1" }] },
        { title: "Two", entries: [{ title: "Wheels", path: [1, 0] }] },
      ],
    },
  ]);
  expect(await server.sendRequest("nisaba/orphans")).toMatchObject({
    pages: [{ id: "m2" }],
    files: [{ path: "media/lever.png" }],
  });
  await expect(server.sendRequest("nisaba/remove", { book: "demo", path: "0" })).rejects.toMatchObject({
    code: -32602,
  });
  await expect(server.sendRequest("nisaba/remove", { book: "demo", path: [7] })).rejects.toThrow("no entry 7");
});
