import { lookup } from "node:dns/promises";
import { hostOf, inRanges } from "./addresses.ts";
import { UsageError } from "./errors.ts";
import { type Reply, request } from "./http.ts";
import { proxyFor } from "./proxy.ts";

/** Loopback, private, link-local, shared, reserved and multicast ranges, and the IPv6 ranges that wrap IPv4. */
export const isPrivateAddress = inRanges(
  `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16
   198.18.0.0/15 224.0.0.0/3 ::/96 64:ff9b::/32 2001::/32 2002::/16 fc00::/7 fe80::/9 ff00::/8`.split(/\s+/),
);
/** A name without a dot, or in one of the domains that are set aside for private networks. */
const PRIVATE_NAME = /^[^.]*\.?$|\.(localhost|local|internal|home\.arpa)\.?$/;
const MAX_REDIRECTS = 5;

/** An address that came from a book or a caller, and may not be reached. Trying again cannot help. */
export class RefusedAddress extends UsageError {
  override name = "RefusedAddress";
}

/**
 * Resolves a URL's host, and refuses a private address unless `allowed` holds the host, `host:port`, a range with
 * that address, or `*`. Connect to the addresses returned, so that a second look-up cannot give another answer.
 * Behind a proxy this machine may know no outside names. The list is then empty, and only the name itself is judged.
 */
export async function allowedAddresses(url: URL, allowed: readonly string[]): Promise<string[]> {
  const host = hostOf(url);
  const found = await lookup(host, { all: true }).catch((error) => (proxyFor(url) ? [] : Promise.reject(error)));
  const addresses = found.map(({ address }) => address);
  if (["*", host, url.host].some((name) => allowed.includes(name))) return addresses;
  const isException = inRanges(allowed);
  const isAllowed = (address: string): boolean => !isPrivateAddress(address) || isException(address);
  if (addresses.length > 0 ? addresses.every(isAllowed) : !PRIVATE_NAME.test(host)) return addresses;
  throw new RefusedAddress(`${url.host} is a private address. To reach it, list it under allowPrivateHosts.`);
}

export interface GuardedOptions {
  allowPrivateHosts: readonly string[];
  method?: string;
  /** `authorization` is not sent on after a redirect to another origin. */
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** The default is 100 MB. */
  maxBytes?: number;
  /** For the whole exchange. The default is 60. */
  timeoutSeconds?: number;
}

export interface GuardedReply {
  status: number;
  headers: Reply["headers"];
  body: Buffer;
}

/** An HTTP request to an address that we did not choose. A GET follows redirects, and each hop is checked. */
export async function guardedRequest(address: string | URL, options: GuardedOptions): Promise<GuardedReply> {
  const signal = AbortSignal.timeout((options.timeoutSeconds ?? 60) * 1000);
  if (!URL.canParse(String(address))) throw new RefusedAddress(`"${address}" is not a URL.`);
  let url = new URL(address);
  let { headers = {} } = options;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    const reply = await send(url, { ...options, headers }, signal);
    const redirected = [301, 302, 303, 307, 308].includes(reply.status) && (options.method ?? "GET") === "GET";
    if (!redirected || !reply.headers.location) return reply;
    const next = new URL(String(reply.headers.location), url);
    if (next.origin !== url.origin) {
      headers = Object.fromEntries(Object.entries(headers).filter(([name]) => !/^authorization$/i.test(name)));
    }
    url = next;
  }
  throw new RefusedAddress(`${new URL(address).host} redirects more than ${MAX_REDIRECTS} times.`);
}

async function send(url: URL, options: GuardedOptions, signal: AbortSignal): Promise<GuardedReply> {
  if (!/^https?:$/.test(url.protocol))
    throw new RefusedAddress(`Only http and https are followed, not ${url.protocol}`);
  const addresses = await allowedAddresses(url, options.allowPrivateHosts);
  const { method, headers, body, maxBytes = 100_000_000 } = options;
  const response = await request(url, { method, headers, body, signal, addresses });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response.body) {
    size += chunk.length;
    if (size > maxBytes) throw new RefusedAddress(`The reply from ${url.host} is larger than ${maxBytes} bytes.`);
    chunks.push(chunk);
  }
  return { status: response.statusCode, headers: response.headers, body: Buffer.concat(chunks) };
}
