import { isIP, type LookupFunction } from "node:net";
import { createSecureContext, type SecureContext } from "node:tls";
import type { Dispatcher } from "undici";
import { CERTIFICATE_VARIABLES, trustedCertificates } from "./certificates.ts";
import { proxyFor } from "./proxy.ts";

// The one HTTP client. Every request obeys the proxy settings, and trusts the same certificate authorities.

export interface ConnectionOptions {
  /** How long a server may say nothing, in milliseconds. The default is no limit. */
  silenceMs?: number;
  /** Where to connect, in place of a new look-up of the host's name. A proxy does its own look-up. */
  addresses?: readonly string[];
}

export interface RequestOptions extends ConnectionOptions {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  signal?: AbortSignal;
  /** How many redirects to follow. The default is none. */
  redirects?: number;
}

export type Reply = Dispatcher.ResponseData;

let trust: { settings: string; secureContext: SecureContext } | undefined;

/** Reading some hundred certificates takes longer than a request, so it is done once. */
function tlsFor(url: URL): { secureContext?: SecureContext } {
  if (url.protocol !== "https:") return {};
  const settings = CERTIFICATE_VARIABLES.map((name) => process.env[name]).join();
  if (trust?.settings !== settings)
    trust = { settings, secureContext: createSecureContext({ ca: trustedCertificates() }) };
  return { secureContext: trust.secureContext };
}

function pinnedTo(addresses: readonly string[]): LookupFunction {
  const found = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, { all }, done) => (all ? done(null, found) : done(null, found[0]?.address ?? "", found[0]?.family));
}

/** Connections that are kept for further requests. The caller closes them. */
export async function openConnections({ silenceMs = 0, addresses }: ConnectionOptions = {}): Promise<Dispatcher> {
  // Most commands and steps make no request, and loading it would be much of their time.
  const { Agent, Pool, ProxyAgent } = await import("undici");
  const limits = { headersTimeout: silenceMs, bodyTimeout: silenceMs };
  const timeout = silenceMs || undefined;
  return new Agent({
    factory(origin) {
      const url = new URL(origin);
      const proxy = proxyFor(url);
      const connect = { ...tlsFor(url), timeout };
      if (!proxy)
        return new Pool(origin, { ...limits, connect: { ...connect, lookup: addresses && pinnedTo(addresses) } });
      // Most proxies open a tunnel only to port 443, so plain HTTP is sent to them as it is.
      const route = { uri: proxy.href, proxyTunnel: false, proxyTls: { ...tlsFor(proxy), timeout } };
      return new ProxyAgent({ ...limits, ...route, requestTls: connect });
    },
  });
}

/** One request, on a connection of its own. Read the reply's body to its end, or call `discard`. */
export async function request(address: string | URL, options: RequestOptions = {}): Promise<Reply> {
  const { origin, pathname, search, username, password } = new URL(address);
  const { method = "GET", body, signal, redirects: maxRedirections, silenceMs = 0 } = options;
  const login = (username || password) && Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64");
  const headers = { ...(login && { authorization: `Basic ${login}` }), ...options.headers };
  const connections = await openConnections(options);
  const client = maxRedirections
    ? connections.compose((await import("undici")).interceptors.redirect({ maxRedirections }))
    : connections;
  const close = (): void => void connections.destroy();
  try {
    const limits = { headersTimeout: silenceMs, bodyTimeout: silenceMs };
    const reply = await client.request({ origin, path: pathname + search, method, headers, body, signal, ...limits });
    reply.body.once("close", close);
    return reply;
  } catch (error) {
    close();
    throw error;
  }
}

export function discard({ body }: Reply): void {
  body.on("error", () => undefined).destroy();
}
