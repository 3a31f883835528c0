import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { packagePath } from "../../support/assets.ts";
import { openPage } from "../support/browser.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { startService, tinyBook } from "../support/service.ts";

const MARKUP = `<img/src="x"/onerror='alert(1)'>`;

/** What axe finds on a desktop, and whether the page is wider than a phone. */
async function faultsOf(page: Page) {
  await page.evaluate(readFileSync(packagePath("axe-core", "axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => axe.run());
  await page.setViewportSize({ width: 360, height: 740 });
  const overflows = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  await page.setViewportSize({ width: 1280, height: 800 });
  const injected = await page.locator("main img").count();
  return [
    ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...(overflows ? ["too wide"] : []),
    ...(injected ? ["markup"] : []),
  ];
}

test("an operator starts a build, sees a step fail, and retries it without the steps before", async (context) => {
  const page = await openPage(context);
  page.setDefaultTimeout(200_000);
  const work = tempFolder();
  const first = commit(work, tinyBook());
  const broken = commit(
    work,
    tinyBook(`<link target-id="${MARKUP.replace(/[<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"/>`),
  );
  git(work, "branch", "broken");
  git(work, "branch", MARKUP, first);
  const repository = {
    url: work,
    name: "press/demo",
    webUrl: "https://gitlab.example.org/press/demo",
    forge: "gitlab",
    publish: "public",
    publishRefs: ["*"],
  };
  const keys = [{ name: "ops", role: "operator", key: "operator-key" }];
  const config = {
    keys,
    repositories: [repository],
    retry: { attempts: 2 },
    server: { temporalUiUrl: "https://temporal.example.org" },
  };
  const site = new Installation(context, { config });
  // A file where the folder should be makes the step publish fail.
  writeFiles(site.folder, { public: "" });
  const service = await startService(site, ["serve"], { key: "operator-key" });
  const shownId = () => page.url().split("/")[5];
  const state = (name: string) => page.locator(`h1 .badge.${name}`).waitFor();
  const start = async (ref: string) => {
    await page.getByLabel("Branch, tag or commit").fill(ref);
    await page.keyboard.press("Enter");
  };

  await page.goto(`${service.url}/ui/new`);
  await page.getByLabel("API key").fill("operator-key");
  await page.keyboard.press("Enter");
  await page.getByLabel("Publish the result").check();
  await start("no such ref");
  expect(await page.getByRole("alert").textContent()).toContain("is not a branch");
  expect(await faultsOf(page)).toEqual([]);
  await start(MARKUP);

  // The page follows the build by itself, and the focus stays where it was.
  await page.locator("#node-fetch").focus();
  await state("failed");
  expect(await page.evaluate(() => document.activeElement.id)).toBe("node-fetch");
  const failed = shownId();
  expect(await page.locator("h1").textContent()).toContain(MARKUP);
  expect(await page.getByText("Open in Temporal").getAttribute("href")).toBe(
    `https://temporal.example.org/namespaces/default/workflows/build-${failed}`,
  );
  expect(await page.locator("#history").textContent()).toMatch(/bake:demo completed in[\s\S]*publish:demo failed/);
  expect(await faultsOf(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await page.locator("#hand-off").getByText("Passed").waitFor();
  expect(await page.locator("#output").textContent()).toContain("repository/META-INF/books.xml");
  expect(await faultsOf(page)).toEqual([]);
  await page.goto(`${service.url}/ui/builds/${failed}/steps/publish:demo`);
  expect(await page.locator("#attempts li").count()).toBe(2);

  rmSync(join(site.folder, "public"));
  await page.getByRole("button", { name: "Retry" }).press("Enter");
  await state("completed");
  const retried = await service.build(shownId());
  expect(retried).toMatchObject({ retryOf: failed, trigger: "dashboard", caller: "ops", commit: { commit: first } });
  expect(retried.steps.filter(({ cached }) => !cached).map(({ key }) => key)).toEqual(["publish:demo"]);
  expect(readFileSync(join(site.folder, "public/site/demo/index.html"), "utf8")).toContain("Book demo");

  // A script in the preview has the operator's browser, and still cannot read or act.
  await page.getByRole("link", { name: /^Preview/ }).click();
  await page.waitForURL(/preview/);
  expect(await page.locator("h1").first().textContent()).toContain("Book demo");
  const reach = await page.evaluate(async (id) => {
    await fetch(`/api/builds/${id}/retry`, { method: "POST", mode: "no-cors", credentials: "include" });
    const read = await fetch("/api/builds", { credentials: "include" }).then(
      () => "read",
      () => "refused",
    );
    return [origin, read];
  }, failed);
  expect(reach).toEqual(["null", "refused"]);
  expect((await service.ask("/api/builds")).json.builds).toHaveLength(2);
  expect((await service.ask(page.url().replace(/[0-9a-f]{64}/, retried.steps[0].output))).status).toBe(404);

  await page.goto(`${service.url}/ui/new`);
  await start("broken");
  await state("failed");
  expect(await page.locator("#problems .error pre").textContent()).toContain("<link target-id");
  expect(await page.locator("#problems .error .place a").getAttribute("href")).toBe(
    `${repository.webUrl}/-/blob/${broken}/modules/m1/index.cnxml#L9`,
  );
  expect(await faultsOf(page)).toEqual([]);

  await page.goto(`${service.url}/ui/new`);
  await page.getByLabel("Run every step").check();
  await start(first);
  await page.getByRole("button", { name: "Cancel build" }).click();
  await state("cancelled");

  await page.goto(`${service.url}/ui`);
  expect(await faultsOf(page)).toEqual([]);
  await page.getByRole("link", { name: "failed", exact: true }).click();
  await page.waitForURL(/status=failed/);
  await page.getByRole("searchbox").fill("broken");
  await page.keyboard.press("Enter");
  await page.waitForURL(/q=broken/);
  expect(await page.locator("tbody tr").count()).toBe(1);
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByLabel("API key").waitFor();

  // Without Temporal, the history is still there.
  await service.stop();
  const alone = await startService(site, ["serve", "--no-worker"], {
    key: "operator-key",
    env: { TEMPORAL_NAMESPACE: "forgotten" },
  });
  expect((await alone.ask(`/ui/builds/${failed}`)).text).toContain("Temporal started the build.");
});
