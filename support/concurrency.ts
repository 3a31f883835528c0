import { setImmediate } from "node:timers/promises";

/**
 * Does the work for each item, a few at a time. It lets timers run even if the work never waits, so heartbeats go
 * on. After a failure no more work starts, and the error is thrown once none is running.
 */
export async function forEach<Item>(
  items: Iterable<Item>,
  atOnce: number,
  work: (item: Item) => unknown,
): Promise<void> {
  const queue = [...items].values();
  const errors: unknown[] = [];
  let paused = performance.now();
  const drain = async (): Promise<void> => {
    for (const item of queue) {
      if (errors.length > 0) return;
      await work(item);
      if (performance.now() - paused < 20) continue;
      await setImmediate();
      paused = performance.now();
    }
  };
  await Promise.all(Array.from({ length: atOnce }, () => drain().catch((error) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
}

/** Lets callers that ask for the same thing at the same time share one piece of work. */
export class SharedWork<Value> {
  readonly #running = new Map<string, Promise<Value>>();

  run(key: string, work: () => Promise<Value>): Promise<Value> {
    const running = this.#running.get(key) ?? work().finally(() => this.#running.delete(key));
    this.#running.set(key, running);
    return running;
  }
}
