import { lookup } from "node:dns/promises";
import http from "node:http";
import https from "node:https";
import { BlockList, isIP, type LookupFunction } from "node:net";
import { UsageError } from "./errors.ts";

/** Loopback, private, link-local, shared, reserved and multicast ranges, and the IPv6 ranges that wrap IPv4. */
const PRIVATE = ranges(
  `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16
   198.18.0.0/15 224.0.0.0/3 ::/96 64:ff9b::/32 2001::/32 2002::/16 fc00::/7 fe80::/9 ff00::/8`.split(/\s+/),
);
const MOST_REDIRECTS = 5;

/** An address that came from a book or a caller, and may not be reached. Trying again cannot help. */
export class RefusedAddress extends UsageError {
  override name = "RefusedAddress";
}

function family(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 6 ? "ipv6" : "ipv4";
}

function ranges(entries: readonly string[]): BlockList {
  const list = new BlockList();
  for (const [address = "", bits] of entries.map((entry) => entry.split("/"))) {
    if (isIP(address)) list.addSubnet(address, Number(bits ?? (isIP(address) === 6 ? 128 : 32)), family(address));
  }
  return list;
}

export function isPrivateAddress(address: string): boolean {
  return PRIVATE.check(address, family(address));
}

/**
 * Resolves a URL's host, and refuses a private address unless `allowed` holds the host, `host:port`, a range with
 * that address, or `*`. Connect to the addresses returned, so that a second look-up cannot give another answer.
 */
export async function allowedAddresses(url: URL, allowed: readonly string[]): Promise<string[]> {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const addresses = isIP(host) ? [host] : (await lookup(host, { all: true })).map(({ address }) => address);
  if (["*", host, url.host].some((name) => allowed.includes(name))) return addresses;
  const exceptions = ranges(allowed);
  if (addresses.every((address) => !isPrivateAddress(address) || exceptions.check(address, family(address)))) {
    return addresses;
  }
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
  headers: http.IncomingHttpHeaders;
  body: Buffer;
}

/** An HTTP request to an address that we did not choose. A GET follows redirects, and each hop is checked. */
export async function guardedRequest(address: string | URL, options: GuardedOptions): Promise<GuardedReply> {
  const signal = AbortSignal.timeout((options.timeoutSeconds ?? 60) * 1000);
  if (!URL.canParse(String(address))) throw new RefusedAddress(`"${address}" is not a URL.`);
  let url = new URL(address);
  let { headers = {} } = options;
  for (let hop = 0; hop <= MOST_REDIRECTS; hop++) {
    const reply = await send(url, { ...options, headers }, signal);
    const redirected = [301, 302, 303, 307, 308].includes(reply.status) && (options.method ?? "GET") === "GET";
    if (!redirected || !reply.headers.location) return reply;
    const next = new URL(reply.headers.location, url);
    if (next.origin !== url.origin) {
      headers = Object.fromEntries(Object.entries(headers).filter(([name]) => !/^authorization$/i.test(name)));
    }
    url = next;
  }
  throw new RefusedAddress(`${new URL(address).host} redirects more than ${MOST_REDIRECTS} times.`);
}

async function send(url: URL, options: GuardedOptions, signal: AbortSignal): Promise<GuardedReply> {
  if (!/^https?:$/.test(url.protocol))
    throw new RefusedAddress(`Only http and https are followed, not ${url.protocol}`);
  const addresses = (await allowedAddresses(url, options.allowPrivateHosts)).map((address) => ({
    address,
    family: isIP(address),
  }));
  const pinned: LookupFunction = (_host, { all }, found) =>
    all ? found(null, addresses) : found(null, addresses[0]?.address ?? "", addresses[0]?.family);
  const { method, headers, body, maxBytes = 100_000_000 } = options;
  const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
    const settings = { method, headers, signal, lookup: pinned, agent: false };
    (url.protocol === "https:" ? https : http).request(url, settings, resolve).on("error", reject).end(body);
  });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > maxBytes) throw new RefusedAddress(`The reply from ${url.host} is larger than ${maxBytes} bytes.`);
    chunks.push(chunk);
  }
  return { status: response.statusCode ?? 0, headers: response.headers, body: Buffer.concat(chunks) };
}
