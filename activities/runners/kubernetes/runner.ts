import { randomUUID } from "node:crypto";
import type { V1Pod } from "@kubernetes/client-node";
import { hasEnded, processName } from "../../../support/processes.ts";
import type { Catalogue } from "../../images/catalogue.ts";
import { StepFailure } from "../../step/failure.ts";
import type { ProcessSpec, Runner, RunnerTools, StepEnding, StepRun } from "../runner.ts";
import { Standby } from "../standby.ts";
import { PodApi } from "./api.ts";
import { LivePod } from "./live-pod.ts";
import { FILES, type KubernetesSettings, stepPod, WORKER_ANNOTATION } from "./pod.ts";
import { PodRun } from "./pod-run.ts";
import { stateOf } from "./pod-status.ts";

/** Enough for an autoscaler to add a node. */
const SCHEDULE_SECONDS = 300;
const PING_EVERY_MS = 15_000;
/** A pod whose creation is still to be answered is not yet known by its name. */
const NEW_SECONDS = 60;

/** Runs each step in a pod of its own. */
export class KubernetesRunner implements Runner {
  readonly name = "kubernetes";
  readonly #api: PodApi;
  readonly #pods = new Set<LivePod>();
  /** Those of the pods that a step has taken. The others were started ahead. */
  readonly #inUse = new WeakSet<LivePod>();
  readonly #standby = new Standby((spec) => this.#start(spec));
  #answeredAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly settings: KubernetesSettings,
  ) {
    this.#api = new PodApi(settings.namespace ?? settings.workerPod?.namespace);
  }

  /** Says where the pods will run. Throws if the cluster does not answer, or lets nobody see them. */
  async connect(): Promise<string> {
    await this.ping();
    return `namespace ${this.#api.namespace} at ${this.#api.server}`;
  }

  async identity({ name, custom }: Parameters<Runner["identity"]>[0]): Promise<string> {
    // The same image gives the same result under Docker, so the two share a cache.
    if (!custom?.image) return `nisaba/${this.catalogue.imageName(name, this.settings.baseImage)}`;
    // Only a node finds out what a tag stands for, so the result of such an image is never taken from the cache.
    return custom.image.includes("@sha256:") ? custom.image : `${custom.image} ${randomUUID()}`;
  }

  async run(run: StepRun, { artifacts }: RunnerTools): Promise<StepEnding> {
    const { signal } = run;
    signal.throwIfAborted();
    const spec = { ...run.spec, timeoutSeconds: run.timeoutSeconds };
    const waiting = this.#standby.take(spec);
    // One that was started ahead may have been evicted since, or have made room for another.
    const pod = waiting.isOver ? this.#start(spec) : waiting;
    this.#inUse.add(pod);
    const cancel = (): void => pod.fail(signal.reason);
    signal.addEventListener("abort", cancel);
    const stopWatching = this.#watchRoom(pod, run);
    try {
      // A pod takes longer to start than most steps take to run, so these cannot wait for the inputs.
      for (const next of run.next) this.warm(next);
      const ending = await new PodRun(pod, run, { api: this.#api, artifacts, settings: this.settings }).perform();
      void pod.remove();
      return ending;
    } catch (error) {
      await pod.remove();
      throw error;
    } finally {
      stopWatching();
      signal.removeEventListener("abort", cancel);
    }
  }

  warm(spec: ProcessSpec): void {
    if (spec.timeoutSeconds && ![...this.#pods].some((pod) => pod.crowded)) this.#standby.warm(spec);
  }

  release(build: string, key?: string): Promise<void> {
    return this.#standby.release(build, key);
  }

  async ping(): Promise<void> {
    if (performance.now() - this.#answeredAt < PING_EVERY_MS) return;
    await this.#api.list(1);
    this.#answeredAt = performance.now();
  }

  async reap(): Promise<void> {
    const pods = await this.#api.list().catch(() => []);
    for (const pod of pods) if (this.#isAbandoned(pod)) await this.#api.delete(pod.metadata?.name ?? "");
  }

  async close(): Promise<void> {
    await Promise.all([...this.#pods].map((pod) => pod.remove()));
  }

  #start(spec: ProcessSpec): LivePod {
    const { catalogue, settings } = this;
    const image = (name: string): string =>
      `${settings.registry.replace(/\/+$/, "")}/${catalogue.imageName(name, settings.baseImage)}`;
    const images = { step: spec.custom?.image ?? image(spec.name), files: image(catalogue.podHelper) };
    const pod = new LivePod(this.#api, stepPod(spec, images, { ...settings, namespace: this.#api.namespace }));
    this.#pods.add(pod);
    pod.changes.on("change", () => pod.crowded && this.#makeRoom());
    void pod.removed.then(() => this.#pods.delete(pod));
    if (!spec.custom?.image) pod.files(FILES);
    return pod;
  }

  /** A pod that was started ahead must never keep out one whose step could run. */
  #makeRoom(): void {
    const isNeeded = [...this.#pods].some((pod) => pod.crowded && this.#inUse.has(pod));
    for (const pod of this.#pods) if (!this.#inUse.has(pod) && (isNeeded || pod.crowded)) void pod.remove();
  }

  /** Tells the log why a pod waits for a node, and gives up in time. */
  #watchRoom(pod: LivePod, { log }: StepRun): () => void {
    const { scheduleSeconds = SCHEDULE_SECONDS } = this.settings;
    let said: string | undefined;
    const tell = (): void => {
      if (pod.crowded && pod.crowded !== said) log(`The step's pod waits for room: ${pod.crowded}\n`);
      said = pod.crowded;
    };
    const giveUp = (): void => {
      const message = `The step's pod could not be scheduled within ${scheduleSeconds} s: ${pod.crowded}`;
      if (pod.crowded) pod.fail(new StepFailure("Machinery", message));
    };
    pod.changes.on("change", tell);
    const timer = setInterval(giveUp, scheduleSeconds * 1000);
    return () => clearInterval(timer);
  }

  #isAbandoned(pod: V1Pod): boolean {
    const { name, annotations, creationTimestamp } = pod.metadata ?? {};
    const worker = annotations?.[WORKER_ANNOTATION] ?? "";
    const age = (Date.now() - new Date(creationTimestamp ?? 0).getTime()) / 1000;
    if (worker === processName()) return age > NEW_SECONDS && ![...this.#pods].some((own) => own.name === name);
    // The container that moves the files ends by itself only when its worker's connection does.
    const isCutOff = stateOf(pod, FILES).terminated?.exitCode === 0 && !pod.metadata?.deletionTimestamp;
    // The deadline counts only from when a node takes the pod.
    const isOverdue =
      age > (pod.spec?.activeDeadlineSeconds ?? 0) + (this.settings.scheduleSeconds ?? SCHEDULE_SECONDS);
    return hasEnded(worker) || isCutOff || isOverdue;
  }
}
