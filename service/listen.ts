import type { AddressInfo } from "node:net";
import type { FastifyInstance } from "fastify";
import { codeOf, messageOf, UsageError } from "../support/errors.ts";
import type { ServiceProcess } from "./process.ts";

/** For the requests that are under way when the server closes. */
const CLOSING_MS = 10_000;

/** Returns the address. The port stays open while the worker drains, so probes and operators still get answers. */
export async function listen(
  { atEnd }: ServiceProcess,
  app: FastifyInstance,
  host: string,
  port: number,
): Promise<string> {
  await app.listen({ host, port }).catch((error) => {
    const reason = codeOf(error) === "EADDRINUSE" ? "it is in use. Choose another with --port" : messageOf(error);
    throw new UsageError(`Port ${port} of ${host} cannot be opened: ${reason}.`);
  });
  atEnd(async () => {
    const idle = setInterval(() => app.server.closeIdleConnections(), 100);
    const impatience = setTimeout(() => app.server.closeAllConnections(), CLOSING_MS);
    await app.close().finally(() => {
      clearInterval(idle);
      clearTimeout(impatience);
    });
  });
  return `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
}
