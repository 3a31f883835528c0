import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { LostArtifact, newPinOwner } from "../../store/artifacts.ts";
import { sha256 } from "../../store/disk.ts";
import { blobKey } from "../../store/keys.ts";
import { decodeTree } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";
import { tempFolder } from "../support/folders.ts";
import { keysIn, newStore, STORE_KINDS, saveFiles } from "../support/stores.ts";

describe.each(STORE_KINDS)("a store on %s", (kind) => {
  test("keeps each blob once, and gives the tree to another machine by hard link", async (context) => {
    const open = newStore(context, kind);
    const digest = await saveFiles(await open(), { "a.txt": "same", "deep/é b.txt": "same", empty: "" });
    const other = await open();
    expect(await keysIn(other, "blobs/")).toEqual([blobKey(sha256("same")), blobKey(sha256(""))].sort());
    const folder = tempFolder();
    await other.artifacts.stage(await other.artifacts.tree(digest), folder);
    expect(readFileSync(join(folder, "deep/é b.txt"), "utf8")).toBe("same");
    expect(statSync(join(folder, "a.txt")).ino).toBe(statSync(other.artifacts.cache.path(sha256("same"))).ino);
  });

  test("a tree counts only while all its blobs are whole", async (context) => {
    const open = newStore(context, kind);
    const store = await open();
    const digest = await saveFiles(store, { a: "first", b: "second" });
    const counts = () => store.artifacts.hold(digest, newPinOwner("build"));
    expect(await counts()).toBe(true);
    await store.objects.put(blobKey(sha256("first")), "fir");
    expect(await counts()).toBe(false);
    await saveFiles(store, { a: "first", b: "second" });
    expect(await counts()).toBe(true);
    // Damage that keeps the size shows only when the blob is read.
    await store.objects.put(blobKey(sha256("first")), "fiRst");
    await expect((await open()).artifacts.read(sha256("first"))).rejects.toThrow(LostArtifact);
    expect(await counts()).toBe(false);
  });

  test("lists and finds more than a page of keys", async (context) => {
    const store = await newStore(context, kind)();
    const keys = Array.from({ length: 1040 }, (_, at) => `many/${String(at).padStart(4, "0")}`);
    await forEach(keys, 16, (key) => store.objects.put(key, ""));
    expect(await keysIn(store, "many/")).toEqual(keys);
    expect([...(await store.objects.sizes([...keys, "many/none"])).keys()].sort()).toEqual(keys);
    await store.objects.delete(keys);
    expect(await keysIn(store, "many/")).toEqual([]);
  });

  test("of two that create one key, one wins", async (context) => {
    const { objects } = await newStore(context, kind)();
    const created = await Promise.all(["a", "b"].map((text) => objects.create("once", text)));
    expect(created.toSorted()).toEqual([false, true]);
    expect(String(await objects.get("once"))).toBe(created[0] ? "a" : "b");
  });

  test("refuses a store of a later version", async (context) => {
    const open = newStore(context, kind);
    await (await open()).objects.put("format.json", '{"formatVersion":2}');
    await expect(open()).rejects.toThrow(/format version 2.*Upgrade/);
  });
});

test("a damaged blob in the local cache is fetched again", async (context) => {
  const store = await newStore(context, "S3")();
  await saveFiles(store, { a: "first" });
  const path = store.artifacts.cache.path(sha256("first"));
  chmodSync(path, 0o644);
  writeFileSync(path, "damaged");
  expect(String(await store.artifacts.read(sha256("first")))).toBe("first");
});

test("a stored tree cannot name a path outside itself", () => {
  expect(() => decodeTree(JSON.stringify({ files: [["a/../../b", "0", 0]] }))).toThrow(/leaves it/);
});
