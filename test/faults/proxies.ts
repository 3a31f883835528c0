import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import type { TestContext } from "vitest";
import { listen } from "../support/http.ts";

export type S3Fault = "503" | "stall" | "cut";
export type S3Rule = (method: string, path: string) => S3Fault | undefined | Promise<S3Fault | undefined>;

/** Stands in front of the real S3 server. `rule` may hold a request back, or say how it fails. */
export async function s3Proxy(context: TestContext, target: string) {
  const proxy = { origin: "", rule: (() => undefined) as S3Rule };
  proxy.origin = await listen(context, async (incoming, response) => {
    try {
      const { method = "GET", url = "", headers } = incoming;
      const body = await buffer(incoming);
      const fault = await proxy.rule(method, url.split("?")[0]);
      if (fault === "503") return void response.writeHead(503).end();
      // What a killed worker had not yet got an answer to may or may not have been stored. Here it is not.
      if (response.destroyed) return;
      const [reply] = (await once(request(target + url, { method, headers }).end(body), "response")) as [
        IncomingMessage,
      ];
      const data = await buffer(reply);
      if (fault === "stall" && data.length === 0) return;
      response.writeHead(reply.statusCode ?? 502, reply.headers);
      if (!fault) return void response.end(data);
      response.write(data.subarray(0, data.length >> 1), () => fault === "cut" && response.destroy());
    } catch {
      response.destroy();
    }
  });
  return proxy;
}

/** A host's line to a server. While it is cut, nothing passes and nothing says so. */
export async function line(context: TestContext, port: number) {
  const sockets = new Set<Socket>();
  let isCut = false;
  const server = createServer((near) => {
    const far = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on("data", (data) => isCut || to.write(data)).on("error", () => undefined);
      from.on("close", () => sockets.delete(from) && (isCut || to.end()));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const reset = () => {
    for (const socket of sockets) socket.destroy();
    isCut = false;
  };
  context.onTestFinished(() => {
    server.close();
    reset();
  });
  const cut = () => {
    isCut = true;
  };
  return { address: `127.0.0.1:${(server.address() as AddressInfo).port}`, cut, restore: reset };
}
