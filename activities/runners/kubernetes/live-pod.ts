import { EventEmitter, once, setMaxListeners } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type { V1ContainerStateTerminated, V1Pod } from "@kubernetes/client-node";
import { StepFailure } from "../../step/failure.ts";
import { ApiFailure, type Attachment, type PodApi } from "./api.ts";
import { FilesClient } from "./files/client.ts";
import { faultOf, stateOf, whyUnscheduled } from "./pod-status.ts";

/** A connection ends before the cluster says why. */
const EXPLANATION_MS = 15_000;
const QUOTA_PAUSE_MS = 2000;

/** One pod, from its creation to its removal. Whatever waits for it fails as soon as the pod does, and with the reason. */
export class LivePod {
  /** Why the cluster has no room for the pod yet. */
  crowded: string | undefined;
  readonly changes = new EventEmitter<{ change: [] }>().setMaxListeners(0);
  /** A pod that has failed is removed at once. */
  readonly removed: Promise<void>;
  readonly #over = new AbortController();
  readonly #attachments: Attachment[] = [];
  readonly #files = new Map<string, FilesClient>();
  #pod: V1Pod = {};

  constructor(
    private readonly api: PodApi,
    manifest: V1Pod,
  ) {
    setMaxListeners(0, this.#over.signal);
    const over = once(this.#over.signal, "abort");
    const created = this.#create(manifest).catch((error) => this.fail(error));
    this.removed = Promise.all([created, over]).then(async () => {
      if (this.name) await this.api.delete(this.name);
      for (const attachment of this.#attachments) attachment.close();
    });
  }

  get name(): string {
    return this.#pod.metadata?.name ?? "";
  }

  get isOver(): boolean {
    return this.#over.signal.aborted;
  }

  /** Only the first reason counts. */
  fail(reason: unknown): void {
    this.#over.abort(reason);
  }

  /** Waits for `work`, unless the pod fails first. */
  async during<Value>(work: Promise<Value>): Promise<Value> {
    const { signal } = this.#over;
    const failed = signal.aborted ? Promise.resolve() : once(signal, "abort");
    return Promise.race([failed.then(() => Promise.reject(signal.reason)), work]);
  }

  async until<Value>(read: (pod: V1Pod) => Value | undefined): Promise<Value> {
    for (;;) {
      this.#over.signal.throwIfAborted();
      const value = read(this.#pod);
      if (value) return value;
      await this.during(once(this.changes, "change"));
    }
  }

  async started(container: string): Promise<void> {
    await this.until((pod) => stateOf(pod, container).running ?? stateOf(pod, container).terminated);
  }

  ended(container: string): Promise<V1ContainerStateTerminated> {
    return this.until((pod) => stateOf(pod, container).terminated);
  }

  async attach(
    container: string,
    ...outputs: [(chunk: Buffer) => void, ((chunk: Buffer) => void)?]
  ): Promise<Attachment> {
    await this.started(container);
    const attachment = await this.api.attach(this.name, container, ...outputs);
    this.#attachments.push(attachment);
    if (this.isOver) attachment.close();
    return attachment;
  }

  /** The line to a container that moves files, which is opened on first use. */
  files(container: string): FilesClient {
    const cutOff = (cause?: unknown): Promise<never> => this.cutOff(cause);
    const attach = (take: (chunk: Buffer) => void): Promise<Attachment> =>
      this.attach(container, take, () => undefined).catch(cutOff);
    const client = this.#files.get(container) ?? new FilesClient(attach, cutOff);
    this.#files.set(container, client);
    return client;
  }

  /** Throws what the cluster says of a lost connection, or else `cause`. */
  async cutOff(cause?: unknown): Promise<never> {
    await this.during(delay(EXPLANATION_MS, undefined, { ref: false }));
    throw cause ?? new StepFailure("Machinery", `The connection to the step's pod ${this.name} was lost.`);
  }

  /** It never fails. */
  remove(): Promise<void> {
    this.fail(new Error("The step's pod was removed."));
    return this.removed;
  }

  async #create(manifest: V1Pod): Promise<void> {
    const { signal } = this.#over;
    while (!this.name) {
      try {
        this.#pod = await this.api.create(manifest);
      } catch (error) {
        if (!(error instanceof ApiFailure) || ![400, 403, 404, 422].includes(error.status ?? 0)) throw error;
        // A full quota has the same status as a refusal by a policy.
        if (!error.message.includes("exceeded quota")) throw new StepFailure("Refused", error.message);
        this.#change(error.message);
        await delay(QUOTA_PAUSE_MS, undefined, { signal });
      }
    }
    const onChange = (pod: V1Pod): void => {
      this.#pod = pod;
      const fault = faultOf(pod);
      if (fault) this.fail(fault);
      this.#change(whyUnscheduled(pod));
    };
    void this.api.watch(this.#pod, onChange, signal);
  }

  #change(crowded: string | undefined): void {
    this.crowded = crowded;
    this.changes.emit("change");
  }
}
