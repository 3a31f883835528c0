import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSettings } from "../../service/settings.ts";
import { newPinOwner } from "../../store/artifacts.ts";
import { collectGarbage } from "../../store/gc.ts";
import { openStore } from "../../store/index.ts";
import { assetPath } from "../../support/assets.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { Installation } from "../support/installation.ts";

// Nisaba wrote this store, with a build that stopped at assemble and one of a book with an error. Never change it.
const FIXTURES = assetPath("test/compatibility/fixtures/version-1");

async function oldStore(folder = tempFolder()) {
  cpSync(join(FIXTURES, "store"), folder, { recursive: true });
  const store = await openStore({ store: folder, home: tempFolder() }, "reading");
  const [failed, completed] = await Promise.all((await store.builds.ids()).map((id) => store.builds.get(id)));
  return { folder, store, failed, completed };
}

test("a store of version 1 opens whole, and gc keeps it so", async () => {
  const { store, failed, completed } = await oldStore();
  expect(await collectGarbage(store, { before: new Date(0), keep: 0, dryRun: false })).toMatchObject({
    buildsKept: 2,
    blobsRemoved: 0,
  });
  expect(completed.steps.map(({ key, status }) => `${key} ${status}`)).toEqual([
    "fetch completed",
    "fetch-metadata completed",
    "assemble:demo completed",
  ]);
  for (const { output } of completed.steps)
    expect(await store.artifacts.verify(output, newPinOwner("test"))).toBe(true);
  const assembled = (await store.artifacts.tree(completed.steps[2].output)).get("demo.assembled.xhtml");
  expect(String(await store.artifacts.read(assembled.hash))).toContain("Edition 0");
  expect(await store.builds.log(completed.id, "fetch")).toContain(completed.commit.version);
  expect(await store.builds.diagnostics(failed)).toMatchObject([
    { code: "malformed-xml", file: "modules/m2/index.cnxml" },
  ]);
});

test("a build of version 1 can be retried", async (context) => {
  const nisaba = new Installation(context);
  const { completed } = await oldStore(nisaba.env.NISABA_STORE);
  const { json } = await nisaba.json("retry", completed.id, "--from", "assemble", "--out", "out");
  expect(json).toMatchObject({ status: "completed", steps: [{ cached: true }, { cached: true }, { cached: false }] });
});

test("a record of a later version is refused, and gc then removes nothing", async () => {
  const { folder, store, completed } = await oldStore();
  const file = `builds/${completed.id}.json`;
  writeFiles(folder, {
    [file]: readFileSync(join(folder, file), "utf8").replace('"formatVersion":1', '"formatVersion":2'),
  });
  await expect(collectGarbage(store, { before: new Date(), keep: 0, dryRun: false })).rejects.toThrow(
    /format version 2.*Upgrade/,
  );
  expect(await store.builds.ids()).toHaveLength(2);
});

test("a config of version 1 opens", async () => {
  expect(await loadSettings({ config: join(FIXTURES, "nisaba.yaml") })).toMatchObject({
    githubUrl: "https://forge.example",
    worker: { steps: 4, memoryMb: 8000, stepMemoryCapMb: 4096 },
    limits: { attempts: 3, heartbeatSeconds: 30 },
    config: {
      steps: { "word-count": { image: "example/counter:1" } },
      repositories: [{ url: "https://forge.example/press/physics.git" }],
    },
  });
});
