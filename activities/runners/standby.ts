import type { ProcessSpec } from "./runner.ts";

const MAX_WAITING = 8;
/** The step may have gone to another worker. */
const WAIT_MS = 60_000;

/** Makes containers, some of them ahead of their steps, so that one starts while the step before it runs. */
export class Standby<Container extends { remove(): Promise<void> }> {
  readonly #waiting = new Map<string, { spec: ProcessSpec; container: Container; timer: NodeJS.Timeout }>();

  constructor(private readonly create: (spec: ProcessSpec) => Container) {}

  warm(spec: ProcessSpec): void {
    const id = `${spec.build} ${spec.key}`;
    if (this.#waiting.has(id) || this.#waiting.size >= MAX_WAITING) return;
    const timer = setTimeout(() => this.release(spec.build, spec.key), WAIT_MS).unref();
    this.#waiting.set(id, { spec, container: this.create(spec), timer });
  }

  /** The container that was made ahead for this step, or a new one. */
  take(spec: ProcessSpec): Container {
    const id = `${spec.build} ${spec.key}`;
    const waiting = this.#waiting.get(id);
    if (waiting?.spec.memoryMb !== spec.memoryMb) return this.create(spec);
    clearTimeout(waiting.timer);
    this.#waiting.delete(id);
    return waiting.container;
  }

  /** Removes the containers that wait for a build's steps, or for one of them. */
  async release(build: string, key?: string): Promise<void> {
    const unwanted = [...this.#waiting.values()].filter(
      ({ spec }) => spec.build === build && (key ?? spec.key) === spec.key,
    );
    await Promise.all(unwanted.map(({ spec }) => this.take(spec).remove()));
  }
}
