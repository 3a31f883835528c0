export class Counter {
  #value = 0;

  get value(): number {
    return this.#value;
  }

  /** Counts on, and returns the new value. The first is 1. */
  next(by = 1): number {
    this.#value += by;
    return this.#value;
  }

  reset(to = 0): this {
    this.#value = to;
    return this;
  }
}
