import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { newPinOwner } from "../../store/artifacts.ts";
import { sha256 } from "../../store/disk.ts";
import { collectGarbage } from "../../store/gc.ts";
import { openStore } from "../../store/index.ts";
import { blobKey } from "../../store/keys.ts";
import { sweep } from "../../store/pins.ts";
import { tempFolder } from "../support/folders.ts";
import { addBuild, keysIn, newStore, STORE_KINDS, saveFiles } from "../support/stores.ts";

const OPTIONS = { before: new Date("2024-06-01"), keep: 0, dryRun: false };

const blobs = (...texts: string[]) => texts.map((text) => blobKey(sha256(text))).sort();

describe.each(STORE_KINDS)("gc on %s", (kind) => {
  test("removes old builds and what only they used", async (context) => {
    const store = await newStore(context, kind)();
    await addBuild(store, "1-old", "2024-01-02T00:00:00Z", { a: "shared", b: "old" });
    await addBuild(store, "2-new", "2024-07-01T00:00:00Z", { a: "shared", b: "new" });
    await addBuild(store, "3-running", undefined, { b: "running" });
    const result = { buildsKept: 2, buildsRemoved: 1, blobsRemoved: 1, bytesFreed: 3 };
    expect(await collectGarbage(store, { ...OPTIONS, dryRun: true })).toEqual(result);
    expect(await collectGarbage(store, { ...OPTIONS, keep: 3 })).toMatchObject({ buildsRemoved: 0, blobsRemoved: 0 });
    expect(await collectGarbage(store, OPTIONS)).toEqual(result);
    expect(await store.builds.ids()).toEqual(["3-running", "2-new"]);
    expect(await keysIn(store, "blobs/")).toEqual(blobs("shared", "new", "running"));
    expect(await keysIn(store, "runs/")).toEqual(["runs/2-new/fetch.log", "runs/3-running/fetch.log"]);
  });

  test("refuses a place that is no store, and leaves a user's files in one that is", async (context) => {
    const store = await newStore(context, kind)();
    const theirs = [
      "approved/2023.json",
      "blobs/ab/photo.jpg",
      "cache/notes.json",
      "pins/map.png",
      "runs/1-old/notes.txt",
    ];
    for (const key of theirs) await store.objects.put(key, "mine");
    await addBuild(store, "1-old", "2024-01-02T00:00:00Z", { a: "old" });
    const everything = { ...OPTIONS, before: new Date("2999-01-01") };
    expect(await collectGarbage(store, everything)).toMatchObject({ buildsRemoved: 1, blobsRemoved: 1 });
    await store.objects.delete(["format.json"]);
    await expect(collectGarbage(store, everything)).rejects.toThrow(/is not a store: it holds approved\/2023.json/);
    expect(await keysIn(store, "")).toEqual(theirs);

    await store.objects.put("format.json", "A4, portrait");
    const settings = { store: store.objects.location, home: tempFolder() };
    await expect(openStore(settings, "writing")).rejects.toThrow("its format.json is not Nisaba's");
  });

  test("spares an old result that a build takes up after gc has begun", async (context) => {
    const open = newStore(context, kind);
    const [store, worker] = [await open(), await open()];
    const output = await addBuild(store, "1-old", "2024-01-02T00:00:00Z", { a: "wanted again" });
    const remove = store.objects.delete.bind(store.objects);
    let held: boolean | undefined;
    // The first deletion is of the old build's record, after gc has decided what is unused.
    store.objects.delete = async (keys) => {
      held ??= await worker.artifacts.hold(output, newPinOwner("2-late"));
      await remove(keys);
    };
    await collectGarbage(store, OPTIONS);
    expect([held, await keysIn(store, "blobs/")]).toEqual([true, blobs("wanted again")]);
  });

  test("spares the files of a tree whose listing an earlier sweep took while it was being saved", async (context) => {
    const open = newStore(context, kind);
    const [store, worker] = [await open(), await open()];
    const [put, putFile] = [worker.objects.put.bind(worker.objects), worker.objects.putFile.bind(worker.objects)];
    let swept = false;
    worker.objects.put = async (key, ...more) => {
      await put(key, ...more);
      if (!swept && key.startsWith("trees/")) swept = Boolean(await collectGarbage(store, OPTIONS));
    };
    worker.objects.putFile = (...args) => putFile(...args).then(() => collectGarbage(store, OPTIONS));
    await saveFiles(worker, { a: "needed" });
    expect(await keysIn(store, "blobs/")).toEqual(blobs("needed"));
  });

  test("a build that comes during a sweep waits, and stores the blob again", async (context) => {
    const open = newStore(context, kind);
    const [store, worker] = [await open(), await open()];
    await saveFiles(store, { a: "swept" });
    let saving: Promise<string> | undefined;
    await sweep(store.objects, async () => {
      saving = saveFiles(worker, { b: "swept" });
      await Promise.race([saving, setTimeout(500)]);
      await store.objects.delete(blobs("swept"));
    });
    await saving;
    expect(await keysIn(store, "blobs/")).toEqual(blobs("swept"));
  });
});
