import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { tempFolder } from "./folders.ts";

export function certificateFor(names: string[]) {
  const cwd = tempFolder();
  const make = (name: string, ...more: string[]) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
    execFileSync("openssl", ["req", "-x509", ...key, "-subj", `/CN=${name}`, "-out", `${name}.pem`, ...more], {
      cwd,
      stdio: "pipe",
    });
  };
  make("authority");
  const subjects = `subjectAltName=${names.map((name) => `DNS:${name}`)}`;
  make(
    "server",
    "-CA",
    "authority.pem",
    "-CAkey",
    "authority.key",
    "-addext",
    subjects,
    "-addext",
    "basicConstraints=CA:FALSE",
  );
  const [key, cert] = ["server.key", "server.pem"].map((file) => readFileSync(join(cwd, file)));
  return { key, cert, authority: join(cwd, "authority.pem") };
}

/**
 * A company's mandatory proxy, with a password and a private certificate authority. Only it knows the names in
 * `servers`, each of which stands for a server on loopback. It refuses every other name.
 */
export async function gateway(context: TestContext, servers: Record<string, string>) {
  const { authority, ...tls } = certificateFor(Object.keys(servers));
  const seen: string[] = [];
  const isAllowed = ({ headers }: IncomingMessage) => headers["proxy-authorization"] === `Basic ${btoa("user:pass")}`;
  const forward = (incoming: IncomingMessage, response: ServerResponse) => {
    const { method, headers } = incoming;
    const { hostname, pathname, search } = new URL(incoming.url ?? "", `https://${headers.host}`);
    if (!servers[hostname]) return void response.writeHead(502).end();
    seen.push(`${method} ${hostname}${pathname}`);
    const onward = request(servers[hostname] + pathname + search, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    incoming.pipe(onward).on("error", () => response.destroy());
  };
  const inner = createTlsServer(tls, forward);
  const proxy = createServer((incoming, response) =>
    isAllowed(incoming) ? forward(incoming, response) : response.writeHead(407).end(),
  );
  proxy.on("connect", (incoming, socket) => {
    socket.on("error", () => socket.destroy());
    if (!isAllowed(incoming))
      return void socket.end(
        'HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm="x"\r\nConnection: close\r\nContent-Length: 0\r\n\r\n',
      );
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    inner.emit("connection", socket);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => void proxy.close().closeAllConnections());
  const url = `http://user:pass@127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const unset = { http_proxy: undefined, https_proxy: undefined, no_proxy: undefined };
  return {
    seen,
    env: { ...unset, HTTP_PROXY: url, HTTPS_PROXY: url, NO_PROXY: "127.0.0.1", NISABA_CA_FILE: authority },
  };
}
