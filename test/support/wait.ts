import { setTimeout } from "node:timers/promises";

/** Asks until the answer is truthy. An error counts as "not yet". The limit only ends a test that would hang. */
export async function until<Value>(what: string, ask: () => Value | Promise<Value>, everyMs = 50) {
  let last: unknown;
  for (const deadline = Date.now() + 200_000; Date.now() < deadline; await setTimeout(everyMs)) {
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch (error) {
      last = error;
    }
  }
  throw new Error(`Gave up waiting for ${what}.`, { cause: last });
}
