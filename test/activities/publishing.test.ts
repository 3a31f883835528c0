import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { HeadObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { expect, test, vi } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { rankPush } from "../../activities/notices/pushes.ts";
import { withLock } from "../../activities/publishing/lock.ts";
import { publish } from "../../activities/publishing/publish.ts";
import { snapshot } from "../../cli/build/snapshot.ts";
import { isOlder } from "../../schemas/revisions.ts";
import { sha256 } from "../../store/disk.ts";
import { openStore } from "../../store/index.ts";
import { openObjects } from "../../store/objects.ts";
import { isPublished } from "../../store/published.ts";
import { listFiles, tempFolder } from "../support/folders.ts";
import { need } from "../support/needs.ts";
import { BUCKET, s3Environment } from "../support/services/s3.ts";
import { keysIn, useEnvironment } from "../support/stores.ts";

const PICTURE = `web/resources/${"a".repeat(40)}`;
const { signal } = new AbortController();

function revision(commit: string, day: number, more = {}) {
  return { commit, date: `2024-05-0${day}T00:00:00+00:00`, askedAt: "2024-06-01T00:00:00Z", ...more };
}

const deliveries = new Catalogue().declarations.flatMap(({ delivers }) => delivers ?? []);

async function setUp(location = tempFolder()) {
  const store = await openStore({ store: tempFolder(), home: tempFolder() }, "writing");
  const place = await openObjects(location);
  const put = vi.spyOn(place, "put");
  const run = async (commit: string, day: number, pages: Record<string, string>, more = {}) => {
    const texts = {
      "site/demo/index.html": commit,
      [`web/contents/b@${commit}.json`]: "{}",
      [`web/contents/b@${commit}:p.json`]: "{}",
      [PICTURE]: "picture",
      [`${PICTURE}.json`]: '{"mime_type":"image/png","width":4,"height":-1}',
      ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`site/demo/pages/${name}.html`, text])),
    };
    const folder = tempFolder(texts);
    const files = await snapshot(
      store.artifacts.cache,
      new Map(Object.keys(texts).map((path) => [path, `${folder}/${path}`])),
    );
    put.mockClear();
    return publish(
      store.artifacts,
      place,
      { book: "demo", revision: revision(commit, day), files, deliveries, ...more },
      signal,
    );
  };
  const written = () => put.mock.calls.map(([key]) => key).filter((key) => !key.startsWith(".nisaba/"));
  return { store, place, put, run, written, read: async (key: string) => (await place.get(key))?.toString() };
}

test("resources come first and the table of contents last, and what is there is skipped", async () => {
  const { run, written, read, place } = await setUp();
  await run("1", 1, { kept: "same", edited: "one", dropped: "x" });
  expect(written().slice(0, 2)).toEqual([PICTURE, `${PICTURE}.json`]);
  expect(written().slice(-2)).toEqual(["site/demo/index.html", "web/contents/b@1.json"]);

  expect(await run("2", 2, { kept: "same", edited: "two" })).toMatchObject({ written: 4, removed: 1 });
  expect(
    await Promise.all(
      ["site/demo/pages/edited.html", "site/demo/pages/dropped.html", "web/contents/b@1.json"].map(read),
    ),
  ).toEqual(["two", undefined, "{}"]);

  expect(await isPublished(place, "demo", "2", ["web", "site"])).toBe(true);
  expect(await isPublished(place, "demo", "2", ["pdf"])).toBe(false);
  await place.delete(["web/contents/b@2.json"]);
  expect(await isPublished(place, "demo", "2", ["web"])).toBe(false);
  await run("2", 2, { kept: "same", edited: "two" });
  expect(written()).toEqual(["web/contents/b@2.json"]);
});

test("an older commit never replaces a newer one, even one whose publishing was cut off", async () => {
  const { run, written, read, put, place } = await setUp();
  await run("1", 1, { page: "one" });
  put.mockImplementation((key, data) =>
    key.endsWith("index.html")
      ? Promise.reject(new Error("Cut off."))
      : place.constructor.prototype.put.call(place, key, data),
  );
  await expect(run("3", 3, { page: "333" })).rejects.toThrow("Cut off.");
  put.mockReset();

  expect(await run("2", 2, { page: "two" })).toMatchObject({ newer: "3" });
  expect(written()).toEqual([]);
  await run("2", 2, { page: "two" }, { archiveOlder: true });
  expect(written()).toEqual(["web/contents/b@2:p.json", "web/contents/b@2.json"]);
  // The page has the size and the ledger's last hash of commit 1, but not its text.
  await run("4", 4, { page: "one" });
  expect(await read("site/demo/pages/page.html")).toBe("one");
});

test.for([
  ["a page", "site/demo/pages/page.html", "site/demo/pages/page.html"],
  ["a file where a folder must be", "site/demo", "site/demo"],
  ["a folder where a file must be", "site/demo/index.html/mine.txt", "site/demo/index.html"],
])("a user's file in the way is named, and nothing changes: %s", async ([, file, named]) => {
  const folder = tempFolder({ [file]: "mine" });
  const { run, read } = await setUp(folder);
  await expect(run("1", 1, { page: "ours" })).rejects.toThrow(`holds ${named}, where the book's files must go`);
  expect([listFiles(folder), await read(file)]).toEqual([[file], "mine"]);
});

test("a user's files beside the book stay, also one that replaced a page which the book then drops", async () => {
  const { run, read, place } = await setUp();
  await run("1", 1, { dropped: "x", taken: "x" });
  for (const key of ["site/demo/CNAME", "site/demo/pages/taken.html"]) await place.put(key, "mine");
  expect(await run("2", 2, {})).toMatchObject({ removed: 1 });
  expect([await read("site/demo/CNAME"), await read("site/demo/pages/taken.html")]).toEqual(["mine", "mine"]);
  await expect(run("3", 3, { taken: "again" })).rejects.toThrow("holds site/demo/pages/taken.html");
});

test("a slug belongs to the first repository that published it, until its ledger is deleted", async () => {
  const { run, read, place } = await setUp();
  const from = (repository: string) => ({ repository });
  await run("1", 1, { first: "x" }, from("https://forge.example/press/algebra.git"));
  await expect(run("2", 5, {}, from("https://forge.example/guest/algebra"))).rejects.toThrow(
    /slug "demo" .* belongs to https:\/\/forge.example\/press\/algebra.git/,
  );
  expect(await run("3", 3, { first: "x" }, from("git@forge.example:press/algebra"))).toMatchObject({
    newer: undefined,
  });

  await place.delete([".nisaba/demo.json"]);
  await run("2", 2, {}, from("https://forge.example/guest/algebra"));
  expect([await read("site/demo/index.html"), await read("site/demo/pages/first.html")]).toEqual(["2", undefined]);
});

test("enki's layout has its keys, sidecars and picture sizes, and each code version is published anew", async (context) => {
  useEnvironment(context, s3Environment(need(context, "S3", process.env.NISABA_TEST_S3)));
  const prefix = randomUUID();
  const { run, place } = await setUp(`s3://${BUCKET}/${prefix}`);
  await run("1", 1, {}, { archive: { layout: "enki", codeVersion: "20260604.144757" } });
  await run("1", 1, {}, { archive: { layout: "enki", codeVersion: "next", preview: true } });
  const [root, picture] = ["apps/archive/20260604.144757", PICTURE.slice("web/".length)];
  const names = ["contents/b@1.json", "contents/b@1:p.json", `${picture}`, `${picture}-unused.json`];
  expect(await keysIn({ objects: place }, "apps/")).toEqual(
    ["apps/archive-preview/next", root].flatMap((folder) => names.map((name) => `${folder}/${name}`)),
  );
  const client = new S3Client({ forcePathStyle: true });
  const head = (name: string) =>
    client.send(new HeadObjectCommand({ Bucket: BUCKET, Key: `${prefix}/${root}/${name}` }));
  const { Metadata, ContentType, CacheControl } = await head(picture);
  expect([Metadata, ContentType, CacheControl]).toEqual([
    { width: "4" },
    "image/png",
    expect.stringContaining("immutable"),
  ]);
  expect((await head(names[0])).CacheControl).toContain("must-revalidate");
  expect([
    await isPublished(place, "demo", "1", [root]),
    await isPublished(place, "demo", "1", ["apps/archive/next"]),
  ]).toEqual([true, false]);
  client.destroy();
  place.close();
});

test("files in a bucket have their content types", async (context) => {
  for (const [name, value] of Object.entries(s3Environment(need(context, "S3", process.env.NISABA_TEST_S3))))
    vi.stubEnv(name, value);
  context.onTestFinished(() => void vi.unstubAllEnvs());
  const prefix = randomUUID();
  const { run, place } = await setUp(`s3://${BUCKET}/${prefix}`);
  await run("1", 1, {});
  const client = new S3Client({ forcePathStyle: true });
  const typeOf = async (key: string) =>
    (await client.send(new HeadObjectCommand({ Bucket: BUCKET, Key: `${prefix}/${key}` }))).ContentType;
  expect(await Promise.all([PICTURE, "web/contents/b@1:p.json", "site/demo/index.html"].map(typeOf))).toEqual([
    "image/png",
    "application/json",
    "text/html; charset=utf-8",
  ]);
  expect(await run("1", 1, {})).toMatchObject({ written: 0 });
  client.destroy();
  place.close();
});

test("ancestry counts before dates, and dates before the order of asking", () => {
  expect(isOlder(revision("child", 1, { follows: ["parent"] }), revision("parent", 2))).toBe(false);
  expect(isOlder(revision("parent", 2), revision("child", 1, { follows: ["parent"] }))).toBe(true);
  expect(isOlder(revision("a", 1, { askedAt: "2025" }), revision("b", 2))).toBe(true);
  expect(isOlder(revision("a", 1), revision("b", 1, { askedAt: "2025" }))).toBe(true);
  expect(isOlder(revision("a", 1), revision("a", 1, { askedAt: "2025" }))).toBe(false);
});

test("a push supersedes the running builds of older pushes to its ref, and none that it overtook", async () => {
  const { store } = await setUp();
  const push = async (id: string, day: number, ref = "main") => {
    const record = {
      formatVersion: 1,
      id,
      status: "running",
      steps: [],
      request: { source: { kind: "git", url: "u", ref } },
    };
    await store.builds.create(record);
    return rankPush(store, record, revision(`commit ${id}`, day));
  };
  expect(await push("2", 2)).toEqual({ supersedes: [] });
  expect(await push("3", 3, "other")).toEqual({ supersedes: [] });
  expect(await push("4", 4)).toEqual({ supersedes: ["2"] });
  expect(await push("1", 1)).toEqual({ supersedes: [], supersededBy: "4" });
  expect((await push("5", 3)).supersedes).toEqual(["2", "1"]);
});

test("a lock has one holder at a time, and passes on from one that died", async () => {
  const { objects } = (await setUp()).store;
  let [holders, most] = [0, 0];
  const hold = async () => {
    most = Math.max(most, ++holders);
    await setTimeout(30);
    holders--;
  };
  await Promise.all([1, 2, 3].map(() => withLock(objects, "book", { leaseMs: 60_000, signal }, hold)));
  expect(most).toBe(1);
  await objects.put(`locks/${sha256("book")}/9`, "4");
  expect(await withLock(objects, "book", { leaseMs: 300, signal }, async () => "taken")).toBe("taken");
});
