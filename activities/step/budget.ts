/** Holds a worker to a number of steps and a sum of their memory limits. Steps are let in in the order they came. */
export class Budget {
  readonly #queue: { memoryMb: number; admit(): void }[] = [];
  readonly used = { steps: 0, memoryMb: 0 };

  constructor(readonly limit: { steps: number; memoryMb: number }) {}

  /** Waits for room, and returns the function that gives it back. */
  acquire(memoryMb: number, signal: AbortSignal): Promise<() => void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const leave = (): void => {
        this.#queue.splice(this.#queue.indexOf(waiter), 1);
        reject(signal.reason);
        this.#change(0, 0);
      };
      const admit = (): void => {
        signal.removeEventListener("abort", leave);
        resolve(() => this.#change(-1, -memoryMb));
      };
      const waiter = { memoryMb, admit };
      signal.addEventListener("abort", leave, { once: true });
      this.#queue.push(waiter);
      this.#change(0, 0);
    });
  }

  #change(steps: number, memoryMb: number): void {
    const { used, limit } = this;
    used.steps += steps;
    used.memoryMb += memoryMb;
    const [next] = this.#queue;
    if (!next) return;
    // A step that is larger than the whole budget runs alone.
    if (used.steps > 0 && (used.steps >= limit.steps || used.memoryMb + next.memoryMb > limit.memoryMb)) return;
    this.#queue.shift()?.admit();
    this.#change(1, next.memoryMb);
  }
}
