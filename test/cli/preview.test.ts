import { linkSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { book, M1, para, picture } from "../content/source/checks/support.ts";
import { collection, page, png, repositoryFiles } from "../support/books.ts";
import { openPage } from "../support/browser.ts";
import { startNisaba } from "../support/cli.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";

const SOON = { timeout: 120_000 };

async function preview(folder: string) {
  const { child, output } = startNisaba(["preview", folder, "--port", "0"]);
  onTestFinished(() => void child.kill());
  await expect.poll(() => output.stdout, SOON).toContain("http:");
  return { url: /http:\S+/.exec(output.stdout)[0], output, child };
}

test("a save reloads the page at the same place, and errors show over it until they are mended", async (context) => {
  const tab = await openPage(context);
  tab.setDefaultTimeout(SOON.timeout);
  const paragraphs = (prefix: string) =>
    Array.from({ length: 60 }, (_, n) => `<para id="${prefix}${n}">Line ${n}</para>`).join("\n");
  const folder = tempFolder(book(paragraphs("a")));
  // As many editors do, this writes another file and renames it.
  const save = (text: string) => {
    writeFiles(folder, { [`${M1}.tmp`]: text });
    renameSync(join(folder, `${M1}.tmp`), join(folder, M1));
  };
  const { url, output } = await preview(folder);
  await tab.goto(`${url}.preview/open?file=${M1}`);
  await tab.evaluate(() =>
    document.fonts.ready.then(() => document.getElementById("a30").scrollIntoView({ behavior: "instant" })),
  );
  const top = async () => (await tab.locator("#a30").boundingBox()).y;
  const before = await top();

  save(page("m1", paragraphs("new") + paragraphs("a"), { title: "Renamed" }));
  await tab.waitForURL(/1-1-renamed\.html$/);
  await expect.poll(async () => Math.abs((await top()) - before), SOON).toBeLessThan(2);

  save(page("m1", para("A & <b>")));
  const overlay = tab.getByRole("alert");
  await overlay.getByText(`${M1}:9:16`).waitFor();
  expect(await overlay.locator("pre").textContent()).toContain("A & <b>");
  expect(await tab.locator("#a30").count()).toBe(1);
  expect(output.stderr).toContain("malformed-xml");

  save(page("m1", para("Mended"), { title: "Renamed" }));
  await tab.getByText("Mended", { exact: true }).waitFor();
  expect(await overlay.count()).toBe(0);
});

test("it starts on a broken book, serves only the site, and only under its own name", async () => {
  const files = book(picture("../../media/lever.png"));
  const folder = tempFolder({ ...files, [M1]: "<document" });
  const { url } = await preview(folder);
  const address = `${url}demo/pages/1-1-page-m1.html`;
  expect((await fetch(address)).status).toBe(500);
  writeFiles(folder, files);
  await expect.poll(async () => (await fetch(address)).status, SOON).toBe(200);

  const [, src] = /<img[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
  const image = await fetch(new URL(src, address));
  expect([image.headers.get("content-type"), Buffer.from(await image.arrayBuffer())]).toEqual(["image/png", png()]);
  expect((await fetch(url)).url).toBe(`${url}demo/index.html`);
  // Behind a proxy that adds a path, only relative addresses work.
  expect((await fetch(url, { redirect: "manual" })).headers.get("location")).toBe("./demo/index.html");
  expect(await (await fetch(address)).text()).toContain('src="./../../.preview/client.js"');
  for (const path of ["demo/resources/..%2FMETA-INF%2Fbooks.xml", "META-INF/books.xml", "demo/pages/none.html"]) {
    expect((await fetch(url + path)).status).toBe(404);
  }
  const foreign = await new Promise((resolve) => get(url, { headers: { host: "books.example" } }, resolve));
  expect(foreign.resume().statusCode).toBe(403);
});

test("after a draft, the whole book follows by itself", async () => {
  const ids = ["m1", "m2"];
  const entries = ids.map((id) => ({ title: `Chapter of ${id}`, entries: [id] }));
  const folder = tempFolder(
    repositoryFiles([{ slug: "b", entries }], Object.fromEntries(ids.map((id) => [id, page(id, "")]))),
  );
  const { url, output } = await preview(folder);
  const builds = () => output.stdout.match(/Built b/g)?.length;
  await expect.poll(builds, SOON).toBe(1);
  writeFiles(folder, { [M1]: page("m1", para("Drafted")) });
  await expect.poll(async () => (await fetch(`${url}b/pages/1-1-page-m1.html`)).text(), SOON).toContain("Drafted");
  await expect.poll(builds, SOON).toBe(2);
});

const COLLECTION = "collections/b.collection.xml";
const long = Array.from({ length: 80 }, (_, n) => `<para id="a${n}">Line ${n}</para>`).join("\n");
const PAGES = {
  m1: page("m1", `${para("Of heat")}${long}`, { title: "Introduction", className: "introduction" }),
  m2: page("m2", para("Of light"), { title: "Introduction", className: "introduction" }),
  m300: page("m300", para("Third")),
};
const [HEAT, LIGHT] = [
  { title: "Heat", entries: ["m1"] },
  { title: "Light", entries: ["m2", "m300"] },
];
const contents = (entries, slug = "b") => collection({ slug: "b", entries }).replace(">b<", `>${slug}<`);

/** A browser on the first page of a preview. `save` writes files, and `overlay` is what the preview lays over the page. */
async function author(context, prepare = (_folder: string) => {}) {
  const tab = await openPage(context);
  tab.setDefaultTimeout(SOON.timeout);
  const folder = tempFolder(repositoryFiles([{ slug: "b", entries: [HEAT, LIGHT] }], PAGES));
  prepare(folder);
  const started = await preview(folder);
  await tab.goto(`${started.url}.preview/open?file=${M1}`);
  return {
    ...started,
    tab,
    folder,
    overlay: tab.locator("nisaba-preview aside"),
    save: (files) => writeFiles(folder, files),
  };
}

test("the browser stays with its page while chapters, the page and the book itself are moved", async (context) => {
  const { tab, url, folder, overlay, save } = await author(context);
  await tab.locator(".sidebar summary", { hasText: "Light" }).click();
  save({ [COLLECTION]: contents([LIGHT, HEAT]) });
  await tab.waitForURL(/2-introduction\.html$/);
  await tab.getByText("Of heat").waitFor();
  expect(await tab.locator(".sidebar details[open] > summary", { hasText: "Light" }).count()).toBe(1);

  save({ [COLLECTION]: contents([LIGHT]) });
  await overlay.getByText("This page is not in the book now.").waitFor();
  await overlay.getByText("The page m1 is in no book").waitFor();
  save({ [COLLECTION]: contents([HEAT, LIGHT]) });
  await tab.waitForURL(/1-introduction\.html$/);
  expect((await fetch(url)).url).toBe(`${url}b/index.html`);

  const books = "META-INF/books.xml";
  save({ [books]: readFileSync(join(folder, books), "utf8").replace('"b"', '"c"').replace("/b.", "/c.") });
  await overlay.getByText("missing-collection").waitFor();
  save({ "collections/c.collection.xml": contents([HEAT, LIGHT], "c") });
  await tab.waitForURL(/\/c\/pages\/1-introduction\.html$/);

  await tab.goto(`${url}c/pages/2-1-soon.html`);
  await tab.getByRole("heading", { name: "No such page" }).waitFor();
  save({ "modules/m300/index.cnxml": page("m300", para("Here now"), { title: "Soon" }) });
  await tab.getByText("Here now").waitFor();
});

test("what happens in other files shows too, and so does the preview's end", async (context) => {
  const { tab, overlay, save, child, output } = await author(context);
  const M2 = "modules/m2/index.cnxml";
  save({ [M2]: PAGES.m2.replace("Of light", '<link document="m301">Next</link>') });
  await overlay.getByText('Did you mean "m300"?').waitFor();
  expect(output.stderr).toContain("link-outside-repository");

  await tab.keyboard.press("/");
  await tab.locator("dialog input").fill("zebra");
  await tab.getByText("No results.").waitFor();
  save({ [M2]: PAGES.m2.replace("Of light", "A zebra") });
  await tab.locator("dialog mark", { hasText: "zebra" }).waitFor();
  await tab.getByRole("button", { name: "Close" }).click();

  save({ [M2]: "<document", [M1]: PAGES.m1.replace("Of heat", "Of warmth") });
  await tab.getByText("Of warmth").waitFor();
  save({ [M2]: PAGES.m2, "styles/default.yaml": "colour: red" });
  await overlay.getByText("This page is as it was before the errors.").waitFor();

  child.kill();
  const notice = overlay.getByText("The preview has stopped.");
  await notice.waitFor();
  expect((await notice.boundingBox()).y).toBeLessThan(100);
});

test("it follows a git checkout, and a folder that reports no changes", async (context) => {
  const elsewhere = join(tempFolder(), "page");
  const { tab, folder } = await author(context, (root) => {
    commit(root, { [M1]: PAGES.m1.replace("Of heat", "Earlier"), "modules/m4/index.cnxml": page("m4", "") });
    git(root, "rm", "--quiet", "-r", "modules/m4");
    commit(root, { [M1]: PAGES.m1 });
    linkSync(join(root, "modules/m300/index.cnxml"), elsewhere);
  });
  git(folder, "checkout", "--quiet", "HEAD~1");
  await tab.getByText("Earlier").waitFor();
  // The system tells a folder's watcher nothing of a write through a hard link in another folder.
  writeFileSync(elsewhere, page("m300", "", { title: "Unannounced" }));
  await tab.getByText("Unannounced").waitFor({ state: "attached" });
});
