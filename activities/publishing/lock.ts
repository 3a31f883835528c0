import { setTimeout } from "node:timers/promises";
import { sha256 } from "../../store/disk.ts";
import type { ObjectStore } from "../../store/objects.ts";

const FREE = "free";

export interface LockOptions {
  /** A holder that shows no sign of life for this long has lost the lock. */
  leaseMs: number;
  signal: AbortSignal;
}

/**
 * A lock among all workers of a store. Each holder creates the next number in the lock's folder, which only one can do.
 * No clocks are compared: a waiter watches whether the holder's file still changes.
 */
export async function withLock<Value>(
  objects: ObjectStore,
  name: string,
  options: LockOptions,
  work: (held: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const folder = `locks/${sha256(name)}/`;
  const turn = await acquire(objects, folder, options);
  const [lost, done] = [new AbortController(), new AbortController()];
  const expiry = globalThis.setTimeout(
    () => lost.abort(new Error(`The lock on ${name} was lost.`)),
    options.leaseMs * 0.8,
  );
  const renew = async (): Promise<void> => {
    for (let beat = 1; await setTimeout(options.leaseMs / 10, true, done).catch(() => false); beat++) {
      await objects.put(folder + turn, String(beat)).then(
        () => expiry.refresh(),
        () => undefined,
      );
    }
  };
  const renewing = renew();
  try {
    return await work(AbortSignal.any([options.signal, lost.signal]));
  } finally {
    done.abort();
    await renewing;
    clearTimeout(expiry);
    // If this fails, the lease runs out.
    await objects.put(folder + turn, FREE).catch(() => undefined);
  }
}

async function turns(objects: ObjectStore, folder: string): Promise<number[]> {
  const found: number[] = [];
  for await (const { key } of objects.list(folder)) found.push(Number(key.slice(folder.length)));
  return found.filter(Number.isInteger).sort((a, b) => b - a);
}

async function acquire(objects: ObjectStore, folder: string, { leaseMs, signal }: LockOptions): Promise<number> {
  let seen = { state: "", since: 0 };
  for (; ; await setTimeout(200, undefined, { signal })) {
    const [last = 0] = await turns(objects, folder);
    const beat = last > 0 ? String(await objects.get(folder + last)) : FREE;
    if (seen.state !== `${last} ${beat}`) seen = { state: `${last} ${beat}`, since: performance.now() };
    if (beat !== FREE && performance.now() - seen.since < leaseMs) continue;
    if (!(await objects.create(folder + (last + 1), "0"))) continue;
    // A slow waiter can create a number that was used and removed, so only the highest counts.
    const [highest, ...earlier] = await turns(objects, folder);
    if (highest !== last + 1) continue;
    await objects.delete(earlier.map((turn) => folder + turn));
    return highest;
  }
}
