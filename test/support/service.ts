import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, request } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { Client, Connection } from "@temporalio/client";
import type { TestContext } from "vitest";
import type { BuildReport } from "../../schemas/api.ts";
import { page, repositoryFiles } from "./books.ts";
import type { Installation } from "./installation.ts";
import { until } from "./wait.ts";

export const HOOK_SECRET = "planted-hook-secret";

/** The files of the book "demo", whose one page says `text`. */
export function tinyBook(text = "Hello.", title = "Greeting") {
  return repositoryFiles([{ slug: "demo", entries: ["m1"] }], {
    m1: page("m1", `<para id="p">${text}</para>`, { title }),
  });
}

export interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  json?: unknown;
}

/** Unlike `fetch`, it sends any header as it is given, and follows no redirect. */
export async function call(url: string, { method, headers, body, json }: Call = {}) {
  const data = json === undefined ? body : JSON.stringify(json);
  const sent = request(url, { method: method ?? (data === undefined ? "GET" : "POST"), headers, agent: false }).end(
    data,
  );
  const [reply] = await once(sent, "response");
  sent.on("error", () => undefined);
  const bytes = await buffer(reply);
  const text = bytes.toString();
  const isJson = reply.headers["content-type"]?.startsWith("application/json");
  return { status: reply.statusCode, headers: reply.headers, bytes, text, json: isJson ? JSON.parse(text) : undefined };
}

export function sign(body: string, secret = HOOK_SECRET) {
  return createHmac("sha256", secret).update(body).digest("hex");
}

/** A push as each forge delivers it. */
export function delivery(
  forge: string,
  payload: object,
  { id = randomUUID() as string, secret = HOOK_SECRET } = {},
): Call {
  const body = JSON.stringify(payload);
  const headers: Record<string, Record<string, string>> = {
    github: {
      "x-github-event": "push",
      "x-github-delivery": id,
      "x-hub-signature-256": `sha256=${sign(body, secret)}`,
    },
    gitlab: { "x-gitlab-event": "Push Hook", "x-gitlab-event-uuid": id, "x-gitlab-token": secret },
    gitea: { "x-gitea-event": "push", "x-gitea-delivery": id, "x-gitea-signature": sign(body, secret) },
  };
  return { body, headers: { "content-type": "application/json", ...headers[forge] } };
}

/** Starts `nisaba serve` or `nisaba worker` on a free port, and waits until it listens. */
export async function startService(site: Installation, args = ["serve"], { key = "", env = {}, port = 0 } = {}) {
  const started = site.start([...args, "--port", String(port)], env);
  const logs = () =>
    started.output.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  await until("the port", () => started.child.exitCode !== null || logs().some(({ url }) => url));
  const url: string = logs().find((line) => line.url)?.url;
  if (!url) throw new Error(`nisaba ${args[0]} did not start:\n${started.output.stderr}`);
  const ask = (path: string, options: Call = {}) =>
    call(new URL(path, url).href, {
      ...options,
      headers: { ...(key && { authorization: `Key ${key}` }), ...options.headers },
    });
  const build = async (id: string): Promise<BuildReport> => (await ask(`/api/builds/${id}`)).json;
  return {
    ...started,
    url,
    logs,
    ask,
    build,
    push: (forge: string, payload: object, options = {}) =>
      call(`${url}/hooks/${forge}`, delivery(forge, payload, options)),
    async ended(id: string) {
      if (!id) throw new Error("No build was started.");
      await until(`the end of ${id}`, async () => (await build(id)).finishedAt, 300);
      return build(id);
    },
    async stop(signal: NodeJS.Signals = "SIGTERM") {
      started.child.kill(signal);
      return started.done;
    },
  };
}

export interface Received {
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
}

/** A server on loopback that stands for a forge or a caller, and remembers what it was sent. It may leave a request open. */
export async function listener(
  context: TestContext,
  answer: (received: Received) => number | Uint8Array | string | undefined = () => 200,
) {
  const received: Received[] = [];
  const server = createServer(async (incoming, reply) => {
    const one = { url: incoming.url ?? "", headers: incoming.headers, body: (await buffer(incoming)).toString() };
    received.push(one);
    const result = answer(one);
    if (typeof result === "number") reply.writeHead(result).end();
    else if (result !== undefined) reply.end(result);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}`, received };
}

export function temporalOf(context: TestContext, site: Installation) {
  const connection = Connection.lazy({ address: site.env.TEMPORAL_ADDRESS });
  context.onTestFinished(() => connection.close());
  return new Client({ connection });
}
