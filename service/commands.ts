import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdirSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { Client } from "@temporalio/client";
import { inspect } from "../activities/step/repository.ts";
import type { StepServices } from "../activities/step/services.ts";
import type { RunningWorker } from "../activities/worker.ts";
import { requestCancel } from "../builds/control.ts";
import { endOfBuild, type Order, startBuild } from "../builds/order.ts";
import type { BuildRecord, StepDetail } from "../schemas/build.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import { messageOf } from "../support/errors.ts";
import {
  type FromCommand,
  fingerprint,
  messagesOn,
  PULSE_MS,
  send,
  socketFolder,
  WORKER_STOPPED,
} from "./command-socket.ts";
import type { ServiceProcess } from "./process.ts";
import { warmFetch } from "./step-services.ts";

/** Linux and macOS cut a longer path short. */
const LONGEST_SOCKET_PATH = 103;

/** Runs the builds of commands in this home whose settings are this worker's. See command-socket.ts. */
export class CommandServer {
  readonly #sockets = new Set<Socket>();
  readonly #name = randomBytes(4).toString("hex");
  readonly #fingerprint: string;
  readonly #client: Client;
  #taskQueue: Promise<string> | undefined;

  constructor(
    private readonly service: ServiceProcess,
    private readonly services: StepServices,
    private readonly worker: RunningWorker,
    private readonly about: { namespace: string; description: string },
  ) {
    this.#fingerprint = fingerprint(service.settings, service.catalogue, service.steps);
    this.#client = new Client({ connection: worker.connection, namespace: about.namespace });
  }

  /** It stays open until the process drains. A command whose build is running then takes that over. */
  async open(): Promise<void> {
    const { settings, draining, logger } = this.service;
    const folder = socketFolder(settings);
    const path = join(folder, this.#name);
    if (Buffer.byteLength(path) > LONGEST_SOCKET_PATH) throw new Error(`${path} is too long for a socket.`);
    mkdirSync(folder, { recursive: true });
    chmodSync(folder, 0o700);
    const server = createServer((socket) => {
      this.#sockets.add(socket);
      socket.on("error", () => socket.destroy()).once("close", () => this.#sockets.delete(socket));
      this.#attend(socket)
        .catch((error) => logger.warn({ reason: messageOf(error) }, "a command's build was given back"))
        .finally(() => socket.end());
    });
    await once(server.listen({ path, signal: draining }), "listening");
    draining.addEventListener("abort", () => {
      for (const socket of this.#sockets) socket.destroy();
    });
  }

  async #attend(socket: Socket): Promise<void> {
    const messages = messagesOn<FromCommand>(socket);
    const { value: first } = await messages.next();
    if (!first || !("hello" in first) || first.hello.fingerprint !== this.#fingerprint) return;
    const { id } = first.hello;
    send(socket, { accepted: `${this.about.description} of the running worker ${this.services.workerName}` });
    warmFetch(this.services, this.service.steps, id);
    const { changes } = this.services.store.builds;
    const onBuild = (build: BuildRecord): unknown => build.id === id && send(socket, { build });
    const onStep = (build: string, step: StepDetail): unknown => build === id && send(socket, { step });
    changes.setMaxListeners(0).on("build", onBuild).on("step", onStep);
    const pulse = setInterval(() => send(socket, {}), PULSE_MS);
    try {
      const [taskQueue, { value: second }] = await Promise.all([this.#queue(), messages.next()]);
      if (second && "order" in second) await this.#run(second.order, taskQueue, socket, messages);
    } finally {
      clearInterval(pulse);
      changes.off("build", onBuild).off("step", onStep);
      void this.services.runner.release(id);
    }
  }

  /** Only this process serves it. It is made on first use, since most workers never hear from a command. */
  #queue(): Promise<string> {
    const name = `${this.service.settings.taskQueue}.command.${this.#name}`;
    this.#taskQueue ??= this.worker.addQueue(name).then(() => name);
    return this.#taskQueue.catch((error) => {
      this.#taskQueue = undefined;
      throw error;
    });
  }

  async #run(order: Order, taskQueue: string, socket: Socket, messages: AsyncIterable<FromCommand>): Promise<void> {
    const [client, { store }, { id }] = [this.#client, this.services, order.origin];
    this.#inspectAhead(order).catch(() => undefined);
    send(socket, { started: await startBuild(order, { client, store, taskQueue }) });
    let ended = false;
    const untilGone = async (): Promise<string> => {
      for await (const _cancel of messages) await requestCancel(client, id).catch(() => undefined);
      const reason = this.service.draining.aborted ? WORKER_STOPPED : "The command that ran the build was killed.";
      if (!ended)
        await client.workflow
          .getHandle(workflowId(id))
          .terminate(reason)
          .catch(() => undefined);
      return reason;
    };
    const record = await endOfBuild(client, store, id, untilGone());
    ended = true;
    send(socket, { ended: record });
  }

  async #inspectAhead({ intent }: Order): Promise<void> {
    const { source, noCache } = "retry" in intent ? intent.retry.request : intent.request;
    if (source.kind !== "tree" || noCache) return;
    const files = await this.services.store.artifacts.tree(source.tree);
    await inspect(this.services, files, { useCache: true, signal: this.service.draining });
  }
}
