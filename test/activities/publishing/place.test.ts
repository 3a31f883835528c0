import { randomUUID } from "node:crypto";
import { lstatSync, mkdirSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { HeadObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { expect, test, vi } from "vitest";
import { exchange } from "../../../activities/publishing/exchange.ts";
import { isOlder } from "../../../schemas/revisions.ts";
import { isPublished } from "../../../store/published.ts";
import { listFiles, tempFolder, writeFiles } from "../../support/folders.ts";
import { need } from "../../support/needs.ts";
import { openPlace, PICTURE, revision } from "../../support/places.ts";
import { BUCKET, s3Environment } from "../../support/services/s3.ts";
import { keysIn, useEnvironment } from "../../support/stores.ts";

test("in a bucket, pictures go in first, then new pages, then changed ones, and what is dropped goes last", async (context) => {
  useEnvironment(context, s3Environment(need(context, "S3", process.env.NISABA_TEST_S3)));
  const { publish, place } = await openPlace(`s3://${BUCKET}/${randomUUID()}`);
  await publish("1", 1, { kept: "same", edited: "one", dropped: "x" });
  const order: string[] = [];
  for (const method of ["putFile", "delete"]) {
    const real = place[method].bind(place);
    place[method] = (key, ...more) => real(key, ...more).then(() => void order.push(...[key].flat()));
  }
  await publish("2", 2, { kept: "same", edited: "two", added: "x" }, { files: { "site/demo/resources/new.png": "x" } });
  expect(order.filter((key) => key.startsWith("site/")).map((key) => key.split("/").at(-1))).toEqual([
    "new.png",
    "added.html",
    "edited.html",
    "index.html",
    "dropped.html",
  ]);
  place.close();
});

test("in a folder, a site is exchanged whole, with the user's files, links and folders in it", async () => {
  const folder = tempFolder();
  const { publish, read, store, live } = await openPlace(folder);
  await publish("1", 1, { edited: "one", dropped: "x" });
  writeFiles(folder, { "site/demo/CNAME": "mine" });
  symlinkSync("../elsewhere", join(folder, "site/demo/link"));
  mkdirSync(join(folder, "site/demo/empty"));
  const real = store.artifacts.read.bind(store.artifacts);
  // The worker dies when it comes to the front page, after it has written the other.
  const dying = vi.spyOn(store.artifacts, "read").mockImplementation(async (hash) => {
    const data = await real(hash);
    return String(data) === "2" ? Promise.reject(new Error("Cut off.")) : data;
  });
  await expect(publish("2", 2, { edited: "two" })).rejects.toThrow("Cut off.");
  expect([await live(), await read("site/demo/pages/edited.html")]).toEqual(["1", "one"]);

  dying.mockRestore();
  await publish("2", 2, { edited: "two" });
  expect(listFiles(join(folder, "site/demo"))).toEqual(["CNAME", "index.html", "link", "pages/edited.html"]);
  expect([
    readlinkSync(join(folder, "site/demo/link")),
    lstatSync(join(folder, "site/demo/empty")).isDirectory(),
  ]).toEqual(["../elsewhere", true]);
  expect([await read("site/demo/pages/edited.html"), await read("web/contents/b@1.json")]).toEqual(["two", "{}"]);
  expect(listFiles(join(folder, ".nisaba"))).toEqual(["demo.json", "files/demo.json"]);
});

test("two folders are exchanged in one move", async () => {
  const [one, other] = [tempFolder({ a: "" }), tempFolder({ b: "" })];
  expect([await exchange(one, other), listFiles(one), listFiles(other)]).toEqual([true, ["b"], ["a"]]);
});

test("a file that is missing from the place is noticed, and put back", async () => {
  const { publish, place } = await openPlace();
  await publish("2", 2);
  expect([
    await isPublished(place, "demo", "2", ["web", "site"]),
    await isPublished(place, "demo", "2", ["pdf"]),
  ]).toEqual([true, false]);
  await place.delete(["web/contents/b@2.json"]);
  expect(await isPublished(place, "demo", "2", ["web"])).toBe(false);
  expect((await publish("2", 2)).message).toContain("written: 1.");
});

test("an older commit is passed over, refused, or adds only its archive", async () => {
  const { publish, live, read } = await openPlace();
  await publish("3", 3);
  expect((await publish("2", 2)).status).toBe("outdated");
  await expect(publish("2", 2, {}, { ifOlder: "refuse" })).rejects.toThrow("nisaba release rollback demo");
  expect(await read("web/contents/b@2.json")).toBeUndefined();
  await publish("2", 2, {}, { ifOlder: "addArchive" });
  expect([await live(), await read("web/contents/b@2.json")]).toEqual(["3", "{}"]);
});

test.for([
  ["a page", "site/demo/pages/page.html", "site/demo/pages/page.html"],
  ["a file where a folder must be", "site/demo", "site/demo"],
  ["a folder where a file must be", "site/demo/index.html/mine.txt", "site/demo/index.html"],
])("a user's file in the way is named, and nothing changes: %s", async ([, file, named]) => {
  const folder = tempFolder({ [file]: "mine" });
  const { publish, read } = await openPlace(folder);
  await expect(publish("1", 1, { page: "ours" })).rejects.toThrow(`holds ${named}, where the book's files must go`);
  expect([listFiles(folder), await read(file)]).toEqual([[file], "mine"]);
});

test("a user's files beside the book stay, also one that replaced a page which the book then drops", async () => {
  const { publish, read, place } = await openPlace();
  await publish("1", 1, { dropped: "x", taken: "x" });
  for (const key of ["site/demo/CNAME", "site/demo/pages/taken.html"]) await place.put(key, "mine");
  expect(await publish("2", 2, {})).toMatchObject({ message: expect.stringContaining("Removed: 1.") });
  expect([await read("site/demo/CNAME"), await read("site/demo/pages/taken.html")]).toEqual(["mine", "mine"]);
  await expect(publish("3", 3, { taken: "again" })).rejects.toThrow("holds site/demo/pages/taken.html");
});

test("a slug belongs to the first repository that published it, until its ledger is deleted", async () => {
  const { publish, read, place } = await openPlace();
  const from = (repository: string) => ({ repository });
  await publish("1", 1, { first: "x" }, from("https://forge.example/press/algebra.git"));
  await expect(publish("2", 5, {}, from("https://forge.example/guest/algebra"))).rejects.toThrow(
    /slug "demo" .* belongs to https:\/\/forge.example\/press\/algebra.git/,
  );
  expect(await publish("3", 3, { first: "x" }, from("git@forge.example:press/algebra"))).toMatchObject({
    status: "live",
  });

  await place.delete([".nisaba/demo.json"]);
  await publish("2", 2, {}, from("https://forge.example/guest/algebra"));
  expect([await read("site/demo/index.html"), await read("site/demo/pages/first.html")]).toEqual(["2", undefined]);
});

test("enki's layout has its keys, sidecars and picture sizes, and each code version is published anew", async (context) => {
  useEnvironment(context, s3Environment(need(context, "S3", process.env.NISABA_TEST_S3)));
  const prefix = randomUUID();
  const { publish, place } = await openPlace(`s3://${BUCKET}/${prefix}`);
  await publish("1", 1, {}, { archive: { layout: "enki", codeVersion: "20260604.144757" } });
  await publish("1", 1, {}, { archive: { layout: "enki", codeVersion: "next", preview: true } });
  const [root, picture] = ["apps/archive/20260604.144757", PICTURE.slice("web/".length)];
  const names = ["contents/b@1.json", `contents/b@1:${"0".repeat(36)}.json`, `${picture}`, `${picture}-unused.json`];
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
  const { publish, place } = await openPlace(`s3://${BUCKET}/${prefix}`);
  await publish("1", 1, {});
  const client = new S3Client({ forcePathStyle: true });
  const typeOf = async (key: string) =>
    (await client.send(new HeadObjectCommand({ Bucket: BUCKET, Key: `${prefix}/${key}` }))).ContentType;
  expect(
    await Promise.all([PICTURE, `web/contents/b@1:${"0".repeat(36)}.json`, "site/demo/index.html"].map(typeOf)),
  ).toEqual(["image/png", "application/json", "text/html; charset=utf-8"]);
  expect(await publish("1", 1, {})).toMatchObject({ message: expect.stringContaining("written: 0.") });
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
