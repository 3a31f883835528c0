import { expect, test } from "vitest";
import { LostArtifact, newPinOwner } from "../../store/artifacts.ts";
import { sha256 } from "../../store/disk.ts";
import { collectGarbage } from "../../store/gc.ts";
import type { Store } from "../../store/index.ts";
import { blobKey } from "../../store/keys.ts";
import { encodeTree } from "../../store/tree.ts";
import { addBuild, keysIn, newStore, saveFiles } from "../support/stores.ts";

const OPTIONS = { before: new Date("2024-06-01"), keep: 0, dryRun: false };
const [OLD, NEW] = ["2024-01-02T00:00:00Z", "2024-07-01T00:00:00Z"];

const pages = (name: string, count = 40) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${name}/${at}`, `The page ${at} of ${name}.`]));

async function filesOf({ artifacts }: Store, digest: string) {
  const tree = await artifacts.tree(digest);
  await artifacts.bring(tree);
  const files = {};
  for (const [path, { hash }] of tree) files[path] = String(await artifacts.read(hash));
  return files;
}

async function packedText(store: Store) {
  const packs = await Promise.all((await keysIn(store, "packs/")).map((key) => store.objects.get(key)));
  return packs.join("");
}

test("many small blobs are one object on S3, and another machine stores only what it has changed", async (context) => {
  const open = newStore(context, "S3");
  const files = { ...pages("a"), empty: "", large: "x".repeat(1_000_001) };
  const first = await saveFiles(await open(), files);
  const edited = { ...files, "a/3": "Edited." };
  const second = await saveFiles(await open(), edited);
  const reader = await open();
  expect(await keysIn(reader, "packs/")).toHaveLength(1);
  expect(await keysIn(reader, "blobs/")).toEqual([files.large, "Edited."].map(sha256).map(blobKey).sort());
  expect(await filesOf(reader, second)).toEqual(edited);
  expect(await filesOf(await open(), first)).toEqual(files);
});

test("a few packed files make a tree of their own that any machine can read", async (context) => {
  const open = newStore(context, "S3");
  const whole = await saveFiles(await open(), pages("a"));
  const { artifacts } = await open();
  const part = await artifacts.save(new Map([...(await artifacts.tree(whole))].slice(0, 2)));
  expect(await filesOf(await open(), part)).toEqual(pages("a", 2));
});

test("a tree that was stored blob by blob is read and held as it is", async (context) => {
  const store = await newStore(context, "S3")();
  const files = pages("a");
  for (const text of Object.values(files)) await store.objects.put(blobKey(sha256(text)), text);
  const listing = encodeTree(
    new Map(Object.entries(files).map(([path, text]) => [path, { hash: sha256(text), size: text.length }])),
  );
  await store.objects.put(`trees/${sha256(listing)}.json`, listing);
  expect(await store.artifacts.hold(sha256(listing), newPinOwner("build"))).toBe(true);
  expect(await filesOf(store, sha256(listing))).toEqual(files);
});

test("a damaged pack loses only the damaged blob, and saving the tree again mends it", async (context) => {
  const open = newStore(context, "S3");
  const digest = await saveFiles(await open(), pages("a"));
  const store = await open();
  const [key] = await keysIn(store, "packs/");
  await store.objects.put(key, String(await store.objects.get(key)).replace("page 7 ", "PAGE 7 "));
  await expect(filesOf(store, digest)).rejects.toThrow(new LostArtifact(sha256("The page 7 of a.")));
  expect(await store.artifacts.hold(digest, newPinOwner("build"))).toBe(false);
  expect(String(await (await open()).artifacts.read(sha256("The page 8 of a.")))).toBe("The page 8 of a.");
  await saveFiles(await open(), pages("a"));
  expect(await filesOf(await open(), digest)).toEqual(pages("a"));
});

test("gc frees what only old builds use of a pack, and a reader who knew the old pack finds the new one", async (context) => {
  const open = newStore(context, "S3");
  const [store, reader] = [await open(), await open()];
  await addBuild(store, "1-old", OLD, { ...pages("kept"), ...pages("dropped") });
  await addBuild(store, "2-old", OLD, pages("unrelated"));
  const digest = await addBuild(store, "3-new", NEW, pages("kept"));
  await reader.artifacts.tree(digest);
  const bytesFreed = Object.values({ ...pages("dropped"), ...pages("unrelated") }).join("").length;
  expect(await collectGarbage(await open(), { ...OPTIONS, dryRun: true })).toMatchObject({ bytesFreed });
  expect(await packedText(store)).toContain("dropped");
  expect(await collectGarbage(await open(), OPTIONS)).toMatchObject({ buildsRemoved: 2, bytesFreed });
  expect(await packedText(store)).toHaveLength(Object.values(pages("kept")).join("").length);
  expect(await keysIn(store, "pack-indexes/")).toHaveLength(1);
  expect(await filesOf(reader, digest)).toEqual(pages("kept"));
  // This process still believes in the packs that are gone.
  const again = await addBuild(store, "4-new", NEW, { ...pages("kept"), ...pages("dropped") });
  expect(await filesOf(await open(), again)).toEqual({ ...pages("kept"), ...pages("dropped") });
});

test("a tree that takes up old packs is whole, at whichever of its writes gc runs", async (context) => {
  const files = { ...pages("old"), ...pages("new") };
  for (const moment of ["trees/", "pins/", "similar/", "pack-indexes/", "packs/"]) {
    const open = newStore(context, "S3");
    const [worker, collector] = [await open(), await open()];
    await addBuild(worker, "1-old", OLD, { ...pages("old"), ...pages("dropped") });
    const put = worker.objects.put.bind(worker.objects);
    let collected: Promise<unknown> | undefined;
    worker.objects.put = async (key, ...more) => {
      await put(key, ...more);
      if (key.startsWith(moment)) collected ??= collectGarbage(collector, OPTIONS);
      await collected;
    };
    const digest = await saveFiles(worker, files, newPinOwner("2-running"));
    expect(await collected, moment).toMatchObject({ buildsRemoved: 1 });
    expect(await filesOf(await open(), digest), moment).toEqual(files);
  }
});
