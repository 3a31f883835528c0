import { expect, test } from "vitest";
import { Budget } from "../../../activities/step/budget.ts";
import { StepLog } from "../../../activities/step/log.ts";

test("a secret stays out of the log, however it is cut into chunks", () => {
  const log = new StepLog(["s3cr/et"]);
  const seen: string[] = [];
  for (const byte of Buffer.from(`é s3cr/et s3cr%2Fet ${btoa("s3cr/et")} s3c`)) {
    log.write(Buffer.from([byte]));
    seen.push(log.soFar());
  }
  expect(log.whole()).toBe("é [secret] [secret] [secret] s3c");
  expect(seen.filter((text) => !log.whole().startsWith(text))).toEqual([]);
});

test("of a flood, the beginning and the end are kept, and invalid UTF-8 does no harm", () => {
  const log = new StepLog([]);
  log.write(Buffer.from("first \xFF\n", "latin1"));
  for (let at = 0; at < 50; at++) log.write("x".repeat(100_000));
  log.write("last");
  expect(log.whole()).toMatch(/^first \uFFFD\nx+\n\[\d+ characters left out\]\nx+last$/);
  expect(log.whole().length).toBeLessThan(1_200_000);
});

test("the budget admits steps in order, within its number and its memory", async () => {
  const budget = new Budget({ steps: 2, memoryMb: 1000 });
  const [never, gaveUp] = [new AbortController().signal, new AbortController()];
  const release = await budget.acquire(600, never);
  const large = budget.acquire(5000, never);
  const cancelled = budget.acquire(1, gaveUp.signal);
  const small = [1, 2, 3].map(() => budget.acquire(100, never));
  gaveUp.abort(new Error("cancelled"));
  await expect(cancelled).rejects.toThrow("cancelled");
  expect(budget.used).toEqual({ steps: 1, memoryMb: 600 });
  release();
  expect(budget.used).toEqual({ steps: 1, memoryMb: 5000 });
  (await large)();
  await Promise.all(small.slice(0, 2));
  expect(budget.used).toEqual({ steps: 2, memoryMb: 200 });
});
