import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";

/** Whoever ends a server: a test, or a benchmark. */
export interface Owner {
  onTestFinished(end: () => void | Promise<void>): void;
}

/** A server on loopback for the length of a test. Returns its origin. */
export async function listen(context: Owner, listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
