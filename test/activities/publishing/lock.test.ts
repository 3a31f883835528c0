import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { withLock } from "../../../activities/publishing/lock.ts";
import { sha256 } from "../../../store/disk.ts";
import { openPlace } from "../../support/places.ts";

const { signal } = new AbortController();

test("a lock has one holder at a time, and passes on from one that died", async () => {
  const { objects } = (await openPlace()).store;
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
