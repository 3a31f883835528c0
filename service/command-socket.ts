import type { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Catalogue } from "../activities/images/catalogue.ts";
import type { Order } from "../builds/order.ts";
import manifest from "../package.json" with { type: "json" };
import type { BuildRecord, StepDetail } from "../schemas/build.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import { sha256 } from "../store/disk.ts";
import { CERTIFICATE_VARIABLES } from "../support/certificates.ts";
import type { Settings } from "./settings.ts";

// How `nisaba build` has a worker of the same home run its build: lines of JSON over a socket that only their user
// can reach. Both ends are the same version of Nisaba, or the worker declines.

export type FromCommand = { hello: { fingerprint: string; id: string } } | { order: Order } | { cancel: true };

export interface FromWorker {
  /** How the worker runs steps. */
  accepted?: string;
  started?: BuildRecord;
  build?: BuildRecord;
  step?: StepDetail;
  ended?: BuildRecord;
}

/** A worker sends an empty message this often, so that a command can tell when it hangs. */
export const PULSE_MS = 2000;

export const WORKER_STOPPED = "The worker that ran the build for its command stopped.";

const MATTERING = /^(DOCKER_|TEMPORAL_|AWS_|NISABA_EXERCISES_TOKEN$|NISABA_S3_|VERBOSE$|(https?|all|no)_proxy$)/i;

export function socketFolder({ home }: Settings): string {
  return join(home, "workers");
}

/** Equal for a command and a worker only if it makes no difference which of them runs a build. It is never stored. */
export function fingerprint(settings: Settings, catalogue: Catalogue, steps: StepDeclaration[]): string {
  const secrets = steps.flatMap(({ custom }) => custom?.secrets ?? []);
  const variables = Object.entries(process.env).filter(
    ([name]) => MATTERING.test(name) || [...secrets, ...CERTIFICATE_VARIABLES].includes(name),
  );
  const code = [
    manifest.version,
    catalogue.checksHash,
    catalogue.declarations.map(({ name }) => catalogue.contentHash(name)),
  ];
  return sha256(JSON.stringify([code, steps, settings.store, settings.docker, settings.worker, variables.sort()]));
}

export function send(socket: Socket, message: FromCommand | FromWorker): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

/** Ends when the socket closes, for whatever reason. */
export async function* messagesOn<Message>(socket: Socket): AsyncGenerator<Message, undefined> {
  const lines = createInterface({ input: socket });
  socket.once("close", () => lines.close());
  try {
    for await (const line of lines) yield JSON.parse(line);
  } catch {
    socket.destroy();
  }
}
