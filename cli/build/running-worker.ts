import { existsSync, readdirSync, rmSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import type { BuildRecord } from "../../schemas/build.ts";
import {
  type FromWorker,
  fingerprint,
  messagesOn,
  PULSE_MS,
  send,
  socketFolder,
  WORKER_STOPPED,
} from "../../service/command-socket.ts";
import { codeOf } from "../../support/errors.ts";
import { sourceName } from "./report.ts";
import type { BuildRun } from "./session.ts";

/** A worker that takes longer to answer is too busy to be of help. */
const ANSWER_MS = 2000;

interface Link {
  socket: Socket;
  messages: AsyncGenerator<FromWorker, undefined>;
  description: string;
}

/**
 * Has a worker that already runs in this home, and so has warm code, run the build. Gives nothing if there is none like
 * this command, or if it stops before the build ends.
 */
export async function buildOnRunningWorker(run: BuildRun): Promise<BuildRecord | undefined> {
  const { session, id, progress, interrupted } = run;
  const link = await findWorker(run);
  if (!link) return undefined;
  const { socket, messages, description } = link;
  try {
    socket.setTimeout(0);
    send(socket, { order: await run.order() });
    socket.setTimeout(PULSE_MS + session.settings.limits.heartbeatSeconds * 1000);
    void interrupted.then(() => send(socket, { cancel: true }));
    for await (const { started, build, step, ended } of messages) {
      if (started) progress.say(`Build ${id} of ${sourceName(started)}, with ${description}`);
      if (build) progress.build(build);
      if (step) progress.step(step);
      if (ended) return ended;
    }
  } finally {
    socket.destroy();
  }
  const { builds } = session.store;
  const record = await builds.find(id);
  if (record?.status === "running") await builds.abandon(record, WORKER_STOPPED);
  else if (record && record.failure?.kind !== "machinery") return record;
  progress.restart("That worker is gone, so this command takes the build over.");
  return undefined;
}

function socketsIn(folder: string): string[] {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isSocket() && /^[0-9a-f]{8}$/.test(entry.name)).map(({ name }) => name);
}

async function findWorker({ session: { settings, catalogue, steps }, id }: BuildRun): Promise<Link | undefined> {
  const folder = socketFolder(settings);
  for (const name of socketsIn(folder)) {
    const socket = connect(join(folder, name));
    socket.setTimeout(ANSWER_MS).on("timeout", () => socket.destroy());
    socket.on("error", (error) => {
      // A worker that was killed has left it.
      if (codeOf(error) === "ECONNREFUSED") rmSync(join(folder, name), { force: true });
    });
    const messages = messagesOn<FromWorker>(socket);
    send(socket, { hello: { fingerprint: fingerprint(settings, catalogue, steps), id } });
    const description = (await messages.next()).value?.accepted;
    if (description) return { socket, messages, description };
    socket.destroy();
  }
  return undefined;
}
