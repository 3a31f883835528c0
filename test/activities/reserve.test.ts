import { expect, test, vi } from "vitest";
import { Reserve } from "../../activities/runners/reserve.ts";

function newReserve() {
  const live = new Set<object>();
  const reserve = new Reserve((spec) => {
    const sandbox = { folder: spec.name, process: Promise.resolve({}), remove: async () => void live.delete(sandbox) };
    live.add(sandbox);
    return sandbox;
  });
  const take = (build: string, name: string, more = {}) =>
    reserve.take({ build, key: name, name, memoryMb: 512, ...more });
  return { reserve, take, names: () => [...live].map(({ folder }) => folder) };
}

test("each container in reserve serves one step of its kind, and none of an operator's own", async () => {
  const { reserve, take, names } = newReserve();
  for (const name of ["bake", "site", "site"]) expect(take("first", name)).toBeUndefined();
  take("first", "proof", { custom: { image: "theirs" } });
  await reserve.fill("first", 60_000);
  expect(names()).toEqual(["bake", "site", "site"]);
  expect(take("second", "bake", { memoryMb: 1024 })).toBeUndefined();
  expect([take("second", "bake")?.folder, take("second", "bake")]).toEqual(["bake", undefined]);
});

test("what the last build did not need is removed, and all of it when no push comes", async (context) => {
  const { reserve, take, names } = newReserve();
  take("first", "pdf");
  take("second", "site");
  await reserve.fill("first", 60_000);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  context.onTestFinished(() => void vi.useRealTimers());
  await reserve.fill("second", 60_000);
  expect(names()).toEqual(["site"]);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(names()).toEqual([]);
});
