import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { BuildList } from "../../builds/list.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { collectGarbage } from "../../store/gc.ts";
import { openStore } from "../../store/index.ts";
import { tempFolder } from "../support/folders.ts";

const idOf = (at: number) => `20250101-${String(at).padStart(6, "0")}-00`;
const record = (at: number, status = at % 7 === 0 ? "failed" : "completed") =>
  ({
    ...{ formatVersion: 1, id: idOf(at), status, trigger: "github", steps: [], books: [`book-${at % 100}`] },
    request: { source: { kind: "git", url: `https://forge.test/o/r${at % 100}.git`, ref: "refs/heads/main" } },
    ...(status !== "running" && { finishedAt: new Date(at * 1000).toISOString() }),
  }) as BuildRecord;
const upTo = (count: number) => Array.from({ length: count }, (_, at) => at);

/** A store as the first release wrote it: records, and no index. */
async function released(count: number) {
  const files = upTo(count).map((at) => [`store/builds/${idOf(at)}.json`, JSON.stringify(record(at))]);
  const home = tempFolder(Object.fromEntries(files));
  const open = () => openStore({ store: join(home, "store"), home }, "writing");
  return { open, folder: join(home, "store"), store: await open() };
}

async function listed({ builds }, filter = {}) {
  const ids: string[] = [];
  for (let before: string | undefined; ; ) {
    const page = await new BuildList(builds).page({ ...filter, before, limit: 500 });
    ids.push(...page.builds.map(({ id }) => id));
    before = page.next;
    if (!before) return ids;
  }
}

test("a released store is listed whole, and from then on a page reads only its own records", async () => {
  const { store, open } = await released(4100);
  expect(await listed(store)).toEqual(upTo(4100).map(idOf).reverse());

  const other = await open();
  const [gets, lists] = [vi.spyOn(other.objects, "get"), vi.spyOn(other.objects, "list")];
  const filter = { status: "failed", source: "git@forge.test:o/r7", q: "BOOK-7 main" };
  const wanted = upTo(4100).filter((at) => at % 700 === 7);
  expect(await listed(other, filter)).toEqual(wanted.map(idOf).reverse());
  expect(gets.mock.calls.filter(([key]) => key.startsWith("builds/"))).toHaveLength(wanted.length);
  expect(lists.mock.calls.flat()).not.toContain("builds/");
});

test("builds that several processes save and list at once are all listed, with their latest status", async () => {
  const { store, open, folder } = await released(1000);
  await listed(store);
  const work = async (share: number) => {
    const own = await open();
    for (const at of upTo(60).map((one) => 1000 + one * 3 + share)) {
      await own.builds.create(record(at, "running"));
      expect(await listed(own, { status: "running" })).toContain(idOf(at));
      await own.builds.save(record(at));
    }
  };
  await Promise.all([0, 1, 2].map(work));
  expect(await listed(store)).toEqual(upTo(1180).map(idOf).reverse());
  expect(await listed(store, { status: "running" })).toEqual([]);
  expect(readdirSync(join(folder, "index/marks")).length).toBeLessThan(50);

  // It was given up, and then ended after all.
  await store.builds.save(record(7, "completed"));
  expect(await listed(store, { status: "completed", book: "book-7" })).toContain(idOf(7));
  expect(await listed(store, { status: "failed", book: "book-7" })).not.toContain(idOf(7));
});

test("what an older Nisaba adds is listed at once in a small store, and after mending in a large one", async () => {
  for (const count of [60, 1000]) {
    const { store, folder } = await released(count);
    await listed(store);
    writeFileSync(join(folder, `builds/${idOf(5000)}.json`), JSON.stringify(record(5000, "running")));
    if (count === 1000) await store.builds.index.mend();
    expect(await listed(store, { status: "running" })).toEqual([idOf(5000)]);
    writeFileSync(join(folder, `builds/${idOf(5000)}.json`), JSON.stringify(record(5000, "cancelled")));
    expect(await listed(store, { status: "cancelled" })).toEqual([idOf(5000)]);
  }
});

test("a damaged or lost index, a damaged record and a store that cannot be written hide no other build", async () => {
  const { store, open, folder } = await released(1001);
  const all = upTo(1000).map(idOf).reverse();
  await listed(store);
  writeFileSync(join(folder, `builds/${idOf(1000)}.json`), "{");
  for (const name of readdirSync(join(folder, "index/parts"))) writeFileSync(join(folder, "index/parts", name), "[{");
  expect(await listed(await open())).toEqual(all);
  rmSync(join(folder, "index"), { recursive: true });
  const reader = await open();
  vi.spyOn(reader.objects, "put").mockRejectedValue(new Error("Access denied."));
  expect(await listed(reader)).toEqual(all);
});

test("gc takes the builds that it removes out of the index", async () => {
  const { store } = await released(120);
  await listed(store);
  await collectGarbage(store, { before: new Date(99_000), keep: 0, dryRun: false });
  expect((await store.builds.index.newest(200)).map(({ id }) => id)).toEqual(upTo(120).slice(100).map(idOf).reverse());
});
