// Times `nisaba preview` from saving a page to Chromium showing the new text: `npm run bench:preview -- BOOK [SAVES]`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { Repository } from "../content/source/repository/index.ts";
import { assetPath } from "../support/assets.ts";

const [book = assetPath("examples/how-far"), saves = "7"] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "nisaba-bench-"));
cpSync(book, folder, { recursive: true, filter: (path) => !path.endsWith(".git") });

// The longest page of the first book is the slowest to show.
const repository = new Repository(folder);
const [first] = repository.books;
const files = first ? repository.collection(first).pages.map(({ id }) => repository.pageFile(id)) : [];
const [file = ""] = files.sort((a, b) => statSync(join(folder, b)).size - statSync(join(folder, a)).size);
const original = readFileSync(join(folder, file), "utf8");

const executablePath = process.env.CHROMIUM_PATH ?? ["/usr/bin/chromium", "/usr/bin/google-chrome"].find(existsSync);
const offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
const browser = await chromium.launch({ executablePath, args: [offline, "--no-proxy-server"] });
const page = await browser.newPage();
page.setDefaultTimeout(300_000);

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const server = spawn(process.execPath, [assetPath("bin/nisaba.js"), "preview", folder, "--port", "0"], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const start = await seconds(async () => {
    const [url] = /http:\S+/.exec(String(await once(server.stdout, "data"))) ?? [];
    await page.goto(`${url}.preview/open?file=${encodeURIComponent(file)}`);
  });
  const times: number[] = [];
  for (let save = 0; save < Number(saves); save++) {
    const edited = original.replace(/<content[^>]*>/, `$&<para id="bench-${save}">Save number ${save}.</para>`);
    const shown = async (): Promise<void> => {
      writeFileSync(join(folder, file), edited);
      await page.locator(`#bench-${save}`).waitFor();
      await page.waitForLoadState("load");
    };
    times.push(await seconds(shown));
  }
  const sorted = times.toSorted((a, b) => a - b).map((time) => time.toFixed(2));
  console.log(`${file} of ${first?.slug}, ${Math.round(original.length / 1000)} kB`);
  console.log(`start to first page   ${start.toFixed(2)} s`);
  console.log(
    `save to reloaded page ${sorted[sorted.length >> 1]} s (median of ${saves}; ${sorted[0]} to ${sorted.at(-1)})`,
  );
} finally {
  server.kill();
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
