import { cpSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { isLiveRef, sharedPlaceWarning } from "../../../builds/places.ts";
import { collectGarbage } from "../../../store/gc.ts";
import { assetPath } from "../../../support/assets.ts";
import { rank } from "../../../workflows/ref.ts";
import { listFiles, tempFolder } from "../../support/folders.ts";
import { hashesIn } from "../../support/installation.ts";
import { openPlace, PICTURE, revision } from "../../support/places.ts";

test("roll-backs go back one release at a time, and the history says who and why", async () => {
  const { publish, change, live, state } = await openPlace();
  for (const day of [1, 2, 3]) await publish(`${day}000`, day);
  await change("rollback", { by: "grace", reason: "A wrong answer." });
  expect(await live()).toBe("2000");
  await change("rollback");
  expect(await live()).toBe("1000");
  await expect(change("rollback")).rejects.toThrow("no earlier release");
  await expect(change("rollback", { target: "9999" })).rejects.toThrow(/no release 9999 .* kept: 1000-/);
  await change("rollback", { target: "3000" });
  await publish("4000", 4);
  expect(await live()).toBe("4000");
  expect((await state()).history[3]).toMatchObject({ action: "rolled back", by: "grace", reason: "A wrong answer." });
});

test("where approval is needed, nothing shows until the release that was looked at is approved", async () => {
  const folder = tempFolder();
  const { publish, change, live, state } = await openPlace(folder);
  const { release: first } = await publish("1", 1, {}, { approval: true });
  await publish("3", 3, {}, { approval: true });
  expect([(await publish("2", 2, {}, { approval: true })).status, listFiles(folder)]).toEqual(["outdated", []]);
  await expect(change("approve", { target: first })).rejects.toThrow(/no release/);
  await expect(change("rollback", { target: (await state()).waiting })).rejects.toThrow("has never been live");
  await change("approve");
  await publish("4", 4, {}, { approval: true });
  await change("reject");
  expect([await live(), (await state()).waiting]).toEqual(["3", undefined]);
  await expect(change("approve")).rejects.toThrow("waits for approval");
});

test("a withdrawn book leaves only what books share, and comes back by a roll-back", async () => {
  const folder = tempFolder({ "web/contents/other@1.json": "{}" });
  const { publish, change, live } = await openPlace(folder);
  const files = () => listFiles(folder).filter((file) => !file.startsWith(".nisaba/"));
  await publish("1", 1, { a: "a" });
  await publish("2", 2, { a: "a" }, { files: { "pdf/demo.pdf": "pdf" } });
  await change("withdraw");
  expect(files()).toEqual(["web/contents/other@1.json", PICTURE, `${PICTURE}.json`]);
  await change("rollback");
  expect(await live()).toBe("2");
  await change("purge");
  expect(listFiles(folder)).toEqual(["web/contents/other@1.json"]);
});

test("a format that the config drops goes, and one that a build merely lacks stays part of the release", async () => {
  const { publish, change, read } = await openPlace();
  await publish("1", 1, {}, { files: { "pdf/demo.pdf": "pdf", "docx/demo/a.docx": "docx" } });
  await publish("2", 2, {}, { keepFormats: ["site", "pdf"] });
  expect([await read("pdf/demo.pdf"), await read("docx/demo/a.docx")]).toEqual(["pdf", undefined]);
  await publish("3", 3);
  expect(await read("pdf/demo.pdf")).toBeUndefined();
  await change("rollback");
  expect(await read("pdf/demo.pdf")).toBe("pdf");
});

test("every address that a page has had leads to its present one, unless another page has it now", async () => {
  const { publish, change, read } = await openPlace();
  await publish("1", 1, { "1-1-old": "text", "1-2-gone": "x" }, { ids: { "1-1-old": "p" } });
  await publish("2", 2, { "1-2-newer": "text" }, { ids: { "1-2-newer": "p" } });
  await publish("3", 3, { "1-3-newest": "text", "1-2-newer": "another page" }, { ids: { "1-3-newest": "p" } });
  expect(await read("site/demo/pages/1-1-old.html")).toContain('content="0; url=1-3-newest.html"');
  expect([await read("site/demo/pages/1-2-newer.html"), await read("site/demo/pages/1-2-gone.html")]).toEqual([
    "another page",
    undefined,
  ]);
  expect(await read("site/demo/_redirects")).toBe("/pages/1-1-old.html /pages/1-3-newest.html 301!\n");
  expect(JSON.parse(await read("redirects/b.json"))).toEqual([
    { bookId: "b", pageId: "p", pathname: "/books/demo/pages/1-1-old" },
  ]);
  await change("rollback");
  expect(await read("site/demo/pages/1-3-newest.html")).toContain("url=1-2-newer.html");
});

test("gc keeps the live release and the ten before it", async (context) => {
  const { publish, change, store, state, live } = await openPlace();
  for (let at = 10; at < 23; at++) await publish(`${at}00`, 1, {}, {});

  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 48 * 3_600_000 });
  context.onTestFinished(() => void vi.useRealTimers());
  expect(await collectGarbage(store, { before: new Date(), keep: 0, dryRun: false })).toMatchObject({
    blobsRemoved: 2,
  });
  expect((await state()).releases).toHaveLength(11);
  await change("rollback", { target: "1200" });
  expect(await live()).toBe("1200");
});

test("a place that the first release wrote is taken over as it is, and can be rolled back to", async () => {
  const folder = tempFolder();
  cpSync(assetPath("test/compatibility/fixtures/version-1-place"), folder, { recursive: true });
  const before = hashesIn(folder);
  const { publish, change, state, live } = await openPlace(folder);
  await change("takeOver");
  expect([hashesIn(folder), await state()]).toMatchObject([
    before,
    { releases: [{ title: "Book demo", formats: ["web"] }], history: [{ action: "taken over" }] },
  ]);
  await expect(publish("2", 2)).rejects.toThrow("belongs to the book");
  await change("withdraw");
  await change("rollback");
  expect(hashesIn(folder)).toMatchObject({ ...before, ".nisaba/demo.json": expect.any(String) });
  expect(await live()).toBeUndefined();
});

test("a push supersedes the older pushes to its ref, and none that it overtook", () => {
  const push = (id: string, day: number) => ({ id, push: revision(`commit ${id}`, day) });
  expect([
    rank([push("2", 2)], push("4", 4)),
    rank([push("4", 4)], push("1", 1)),
    rank([push("4", 4)], push("5", 3)),
  ]).toEqual([{ supersedes: ["2"] }, { supersedes: [], supersededBy: "4" }, { supersedes: [] }]);
});

test.for([
  [{}, ["main"], false],
  [{ refs: ["main", "draft"] }, ["main"], true],
  [{ refs: ["main", "refs/tags/*"] }, ["main", "v1"], false],
  [{ refs: ["draft"] }, ["draft"], false],
  [{ publishRefs: ["main", "draft"] }, ["main", "draft"], true],
  [{ publish: "/books/{ref}" }, ["main", "draft", "v1"], false],
] as const)("with %o the refs %o are published, and a warning is %s", ([keys, expected, warns]) => {
  const repository = { url: "https://forge.example/press/book", publish: "/books", ...keys };
  const refs = ["refs/heads/main", "refs/heads/draft", "refs/tags/v1"].filter((ref) =>
    isLiveRef(repository, ref, "main"),
  );
  expect([refs.map((ref) => ref.split("/")[2]), sharedPlaceWarning(repository) !== undefined]).toEqual([
    expected,
    warns,
  ]);
});
