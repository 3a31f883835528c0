import { renameSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { book, M1, para, picture } from "../content/source/checks/support.ts";
import { page, png, repositoryFiles } from "../support/books.ts";
import { openPage } from "../support/browser.ts";
import { startNisaba } from "../support/cli.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";

const SOON = { timeout: 120_000 };

async function preview(folder: string) {
  const { child, output } = startNisaba(["preview", folder, "--port", "0"]);
  onTestFinished(() => void child.kill());
  await expect.poll(() => output.stdout, SOON).toContain("http:");
  return { url: /http:\S+/.exec(output.stdout)[0], output };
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
