import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node.js";
import { parseXml } from "../../content/xml/index.ts";
import manifest from "../../editor/vscode/package.json" with { type: "json" };
import { startNisaba } from "../../editor/vscode/src/command.ts";
import { registerFeatures } from "../../editor/vscode/src/features.ts";
import { assetPath } from "../../support/assets.ts";
import { book, M1 } from "../content/source/checks/support.ts";
import { png } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";
import { seen, Uri, window } from "./vscode.ts";

vi.mock("vscode", () => import("./vscode.ts"));

const root = tempFolder(book());
let stop: () => void;

beforeAll(async () => {
  const child = await startNisaba(["lsp"]);
  const server = createMessageConnection(child.stdout, child.stdin);
  server.listen();
  await server.sendRequest("initialize", { processId: null, rootUri: pathToFileURL(root).href, capabilities: {} });
  await server.sendNotification("initialized", {});
  const { disposables } = registerFeatures((method, params) => server.sendRequest(method, params), { append() {} });
  stop = () => {
    for (const disposable of disposables) disposable.dispose();
    child.kill();
  };
});
afterAll(() => stop());

const top = () => seen.tree.treeDataProvider.getChildren();
const flat = (rows) => rows.flatMap((each) => [each, ...flat(each.rows ?? [])]);
const row = async (label: string) => flat(await top()).find((each) => each.label === label);
const show = (rows) => rows.map(({ label, rows: inner }) => (inner ? `${label}[${show(inner)}]` : label)).join(", ");
const contents = async () => show((await top())[0].rows);

async function run(command: string, label: string, input = "") {
  seen.input = input;
  await seen.commands.get(`nisaba.${command}`)(await row(label));
}

async function drag(from: string, to: string) {
  const transfer = new Map();
  seen.tree.dragAndDropController.handleDrag([await row(from)], transfer);
  await seen.tree.dragAndDropController.handleDrop(await row(to), transfer);
}

test("the manifest and the code name the same commands and view", () => {
  expect([...seen.commands.keys()].sort()).toEqual(manifest.contributes.commands.map(({ command }) => command).sort());
  expect(seen.tree.id).toBe(manifest.contributes.views.explorer[0].id);
});

test("the tree's menus and dragging edit the book through the real server", async () => {
  await run("addChapter", "Book demo", "Two");
  await run("addPage", "Page m1", "New");
  expect(seen.opened).toEqual([expect.stringContaining("m00003/index.cnxml")]);
  await run("moveDown", "New");
  await run("moveDown", "New");
  expect(await contents()).toBe("One[Page m1, Page m2, New], Two[]");
  await drag("New", "Two");
  await drag("Page m1", "Page m2");
  await drag("Two", "One");
  await run("rename", "Two", "Zero");
  expect(await contents()).toBe("Zero[New], One[Page m2, Page m1]");
  await run("remove", "New");
  expect(show((await top()).slice(1))).toBe("Pages in no book[New], Unused files[media/lever.png]");
  await drag("New", "Page m1");
  await run("moveUp", "New");
  expect(await contents()).toBe("Zero[], One[New, Page m2, Page m1]");
  expect(seen.errors).toEqual([]);
  await run("rename", "Zero", "One");
  expect(seen.errors).toEqual(['demo already has "One".']);
});

test("the preview shows the page that is being edited, and its server ends with the panel", async () => {
  const uri = Uri.parse(pathToFileURL(join(root, "modules/m2/index.cnxml")).href);
  window.activeTextEditor = { document: { uri, languageId: "xml" } };
  await seen.commands.get("nisaba.preview")();
  const [, address] = /src="([^"]+)"/.exec(seen.panel.webview.html);
  expect((await fetch(address)).url).toMatch(/page-m2\.html$/);
  seen.panel.close();
  await expect
    .poll(
      () =>
        fetch(address).then(
          () => "running",
          () => "ended",
        ),
      { timeout: 60_000 },
    )
    .toBe("ended");
});

test("one command packs a .vsix with every file that its manifests name", () => {
  const target = join(tempFolder(), "nisaba.vsix");
  execFileSync(process.execPath, [assetPath("scripts/package-editor.js"), target]);
  const files = unzipSync(readFileSync(target));
  const assets = parseXml(files["extension.vsixmanifest"]).child("Assets").elements();
  const main = join("extension", JSON.parse(strFromU8(files["extension/package.json"])).main);
  expect(Object.keys(files)).toEqual(expect.arrayContaining([main, ...assets.map((asset) => asset.attr("Path"))]));
  expect(strFromU8(files[main])).toContain('require("vscode")');
  expect(strFromU8(files["extension/ThirdPartyNotices.txt"])).toContain("vscode-languageclient");
});

test("an author adds an ancillary, pictures and a README, and pushes them", async () => {
  const remote = tempFolder();
  git(remote, "init", "--quiet", "--bare");
  commit(root, { "README.md": "Mine." });
  for (const setting of ["user.name", "user.email"]) git(root, "config", setting, "test@example.invalid");
  git(root, "remote", "add", "origin", remote);
  seen.errors.length = 0;

  await run("addAncillary", "Book demo", "Answers");
  expect(readFileSync(new URL(seen.opened.at(-1)), "utf8")).toMatch(/class="super".*<md:super>/s);
  const elsewhere = tempFolder({ "a/lever.png": png(), "b/Lever.png": png(9, 9) });
  seen.picked = ["a/lever.png", "b/Lever.png"].map((file) => pathToFileURL(join(elsewhere, file)).href);
  const insertSnippet = vi.fn();
  window.activeTextEditor = { document: { uri: pathToFileURL(join(root, M1)) }, insertSnippet };
  await run("addPictures", "");
  expect(insertSnippet.mock.calls[0][0].value.match(/(?<=(?:figure id|src)=")[^"]*/g)).toEqual([
    "figure-00001",
    "../../media/lever.png",
    "figure-00002",
    "../../media/Lever-2.png",
  ]);
  await run("generateReadme", "");
  await run("push", "", 'Add "answers" & more');

  expect([seen.errors, seen.notices]).toEqual([[], ["Pushed to main of origin."]]);
  expect(git(remote, "show", "--name-only", "--format=%s", "main")).toMatch(
    /^Add "answers" & more\n.*README.*Lever-2/s,
  );
});
