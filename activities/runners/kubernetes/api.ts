import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { ApiException, Attach, CoreV1Api, KubeConfig, Log, type V1Pod, Watch } from "@kubernetes/client-node";
import { messageOf, UsageError } from "../../../support/errors.ts";
import { STEP_PODS } from "./pod.ts";

/** An API server that is merely busy answers well within this. */
const ANSWER_MS = 20_000;
/** Load balancers close a connection that is silent for a minute. */
const PING_MS = 20_000;

export class ApiFailure extends Error {
  override name = "ApiFailure";
  /** The HTTP status, if there was an answer. */
  readonly status: number | undefined;

  constructor(what: string, cause: unknown) {
    const body: unknown = cause instanceof ApiException ? cause.body : undefined;
    const said = typeof body === "string" && /"message":\s*("(?:[^"\\]|\\.)*")/.exec(body)?.[1];
    // A socket's failure is an event with a message, and no error.
    const other = (cause as { message?: string } | undefined)?.message ?? messageOf(cause);
    super(`Kubernetes could not ${what}: ${said ? JSON.parse(said) : other}`, { cause });
    this.status = cause instanceof ApiException ? cause.code : undefined;
  }
}

/** A container's standard input. Closing it ends a container of Nisaba's own. */
export interface Attachment {
  write(text: string): void;
  /** Settles when the container's output has ended, or the connection has. */
  closed: Promise<void>;
  close(): void;
}

function loadConfig(): KubeConfig {
  const config = new KubeConfig();
  // With no settings at all, the library would try a port of this machine.
  if (process.env.KUBECONFIG || existsSync(join(homedir(), ".kube/config"))) config.loadFromDefault();
  else if (process.env.KUBERNETES_SERVICE_HOST) config.loadFromCluster();
  else throw new UsageError("The kubernetes runner needs KUBECONFIG, ~/.kube/config, or a pod's service account.");
  return config;
}

function sink(take: (chunk: Buffer) => void): Writable {
  return new Writable({
    write(chunk, _encoding, written) {
      take(chunk);
      written();
    },
  }).on("error", () => undefined);
}

/** All that Nisaba asks of a cluster. The role in deploy/kubernetes allows just this. */
export class PodApi {
  readonly #config = loadConfig();
  readonly #core = this.#config.makeApiClient(CoreV1Api);
  readonly namespace: string;

  constructor(namespace: string | undefined) {
    const context = this.#config.getContextObject(this.#config.getCurrentContext());
    this.namespace = namespace ?? context?.namespace ?? "default";
  }

  get server(): string | undefined {
    return this.#config.getCurrentCluster()?.server;
  }

  create(body: V1Pod): Promise<V1Pod> {
    return this.#ask("create the step's pod", this.#core.createNamespacedPod({ namespace: this.namespace, body }));
  }

  async list(limit?: number): Promise<V1Pod[]> {
    const query = { namespace: this.namespace, labelSelector: STEP_PODS, limit };
    return (await this.#ask("list the steps' pods", this.#core.listNamespacedPod(query))).items;
  }

  /** It never fails: if the cluster does not answer, `reap` finds the pod later. */
  async delete(name: string): Promise<void> {
    // A step has nothing to save, and the kubelet ends the containers of a pod that is gone.
    const request = { namespace: this.namespace, name, gracePeriodSeconds: 0 };
    await this.#ask("delete a pod", this.#core.deleteNamespacedPod(request)).catch(() => undefined);
  }

  /** Tells of each change to a pod until `signal`. One that is gone has a `deletionTimestamp`. */
  async watch(created: V1Pod, onChange: (pod: V1Pod) => void, signal: AbortSignal): Promise<void> {
    const { namespace } = this;
    const name = created.metadata?.name ?? "";
    let last = created;
    const tell = (pod: V1Pod, gone = false): void => {
      last = gone ? { ...pod, metadata: { ...pod.metadata, deletionTimestamp: new Date() } } : pod;
      onChange(last);
    };
    while (!signal.aborted) {
      const query = { fieldSelector: `metadata.name=${name}`, resourceVersion: last.metadata?.resourceVersion };
      await new Promise((ended) => {
        const onEvent = (type: string, pod: V1Pod): unknown => type !== "ERROR" && tell(pod, type === "DELETED");
        new Watch(this.#config).watch(`/api/v1/namespaces/${namespace}/pods`, query, onEvent, ended).then((watch) => {
          if (signal.aborted) watch.abort();
          else signal.addEventListener("abort", () => watch.abort(), { once: true });
        }, ended);
      });
      // A watch ends now and then, and what it missed may be too old to ask for.
      if (!(await setTimeout(1000, true, { signal }).catch(() => false))) return;
      await this.#ask("read a pod", this.#core.readNamespacedPod({ namespace, name })).then(
        tell,
        (error: ApiFailure) => error.status === 404 && tell(last, true),
      );
    }
  }

  async attach(
    pod: string,
    container: string,
    stdout: (chunk: Buffer) => void,
    stderr: (chunk: Buffer) => void = stdout,
  ): Promise<Attachment> {
    const [stdin, attach] = [new PassThrough(), new Attach(this.#config)];
    const connecting = attach.attach(this.namespace, pod, container, sink(stdout), sink(stderr), stdin, false);
    const socket = await this.#ask(`attach to the pod ${pod}`, connecting);
    const ping = setInterval(() => socket.ping(), PING_MS).unref();
    const closed = new Promise<void>((resolve) => socket.once("close", resolve)).then(() => clearInterval(ping));
    return { write: (text) => void stdin.write(text), closed, close: () => socket.terminate() };
  }

  /** Passes on all that a container has printed and will print, and returns when it has ended. */
  async followLog(pod: string, container: string, take: (chunk: Buffer) => void): Promise<void> {
    const output = sink(take);
    const following = new Log(this.#config).log(this.namespace, pod, container, output, { follow: true });
    await this.#ask(`read the log of the pod ${pod}`, following);
    await finished(output);
  }

  async #ask<Value>(what: string, request: Promise<Value>): Promise<Value> {
    const answered = new AbortController();
    const silence = setTimeout(ANSWER_MS, undefined, { signal: answered.signal }).then(() => {
      throw new Error(`no answer within ${ANSWER_MS / 1000} s`);
    });
    try {
      return await Promise.race([request, silence]);
    } catch (cause) {
      throw new ApiFailure(what, cause);
    } finally {
      answered.abort();
    }
  }
}
