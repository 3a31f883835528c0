import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { BlobCache } from "../../store/blob-cache.ts";
import { bookRepository } from "../support/bundle.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { Installation } from "../support/installation.ts";

test("trimming the blob cache removes only blobs", async (context) => {
  const cache = new BlobCache(tempFolder({ "ab/holiday.jpg": "mine", "notes.tmp": "mine" }));
  cache.add("ours");
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 7_200_000 });
  context.onTestFinished(() => void vi.useRealTimers());
  await cache.trim(0);
  expect(listFiles(cache.folder)).toEqual(["ab/holiday.jpg", "notes.tmp"]);
});

test("a user's files in the home folder stay, and their own Temporal database is refused", async (context) => {
  const nisaba = new Installation(context, { embedded: true, env: { NISABA_RUNNER: undefined } });
  const theirs = ["scratch/notes.txt", "temporal/leases/flat.txt", "workers/0123abcd"];
  writeFiles(nisaba.home, Object.fromEntries(theirs.map((file) => [file, "mine"])));
  expect((await nisaba.run("build", bookRepository(), "--stop-at", "fetch")).status).toBe(0);
  expect(listFiles(nisaba.home)).toEqual(expect.arrayContaining(theirs));

  const NISABA_HOME = tempFolder({ "temporal/temporal.db": "mine" });
  const refused = await nisaba.start(["build", bookRepository()], { NISABA_HOME }).done;
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("temporal.db is not Nisaba's") });
  expect(listFiles(join(NISABA_HOME, "temporal"))).toEqual(["temporal.db"]);
});
