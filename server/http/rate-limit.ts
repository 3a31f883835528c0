import { HttpError } from "./errors.ts";

/** Counts each caller's requests in the present minute. */
export class RateLimit {
  readonly #counts = new Map<string, number>();
  #minuteBegan = performance.now();

  constructor(private readonly perMinute: number) {}

  count(caller: string): void {
    if (performance.now() - this.#minuteBegan >= 60_000) {
      this.#minuteBegan = performance.now();
      this.#counts.clear();
    }
    const count = (this.#counts.get(caller) ?? 0) + 1;
    this.#counts.set(caller, count);
    if (count > this.perMinute)
      throw new HttpError(429, `There were more than ${this.perMinute} requests in a minute. Try again shortly.`);
  }
}
