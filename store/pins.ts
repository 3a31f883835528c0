import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { getJson, type ObjectStore } from "./objects.ts";

// How builds and gc keep out of each other's way without a lock. A build pins a tree and then looks for a sweep. gc
// announces a sweep and then reads the pins. Whichever comes second sees the other.

export const PINS = "pins/";
const SWEEP = "gc/sweep.json";
/** A sweep is a batch of deletions, which takes seconds. One that is announced for this long was killed. */
export const SWEEP_SECONDS = 120;

interface Sweep {
  id: string;
  at: number;
}

/** After this, gc leaves the tree's blobs alone. Whether they still exist must be asked afterwards. */
export async function pin(objects: ObjectStore, owner: string, digest: string): Promise<void> {
  await objects.put(`${PINS}${owner}.${digest}`, "");
  const first = await getJson<Sweep>(objects, SWEEP);
  // Any later sweep has read the pin.
  for (let sweep = first; sweep && sweep.id === first?.id; sweep = await getJson<Sweep>(objects, SWEEP)) {
    if (Date.now() - sweep.at > SWEEP_SECONDS * 1000) return;
    await setTimeout(100);
  }
}

export function parsePin(key: string): { owner: string; digest: string } {
  const [owner = "", digest = ""] = key.slice(PINS.length).split(".");
  return { owner, digest };
}

/** `remove` must read the pins before it deletes anything. */
export async function sweep(objects: ObjectStore, remove: () => Promise<void>): Promise<void> {
  await objects.put(SWEEP, JSON.stringify({ id: randomUUID(), at: Date.now() } satisfies Sweep));
  try {
    await remove();
  } finally {
    await objects.delete([SWEEP]);
  }
}
