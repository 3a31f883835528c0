import { hostOf, inRanges, portOf } from "./addresses.ts";
import { UsageError } from "./errors.ts";

const VARIABLES = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"];

function variable(name: string): string | undefined {
  return process.env[name] || process.env[name.toUpperCase()] || undefined;
}

/** The proxy settings for another program, in both spellings, since git reads only `http_proxy` and others only `HTTP_PROXY`. */
export function proxyEnvironment(): Record<string, string> {
  return Object.fromEntries(
    VARIABLES.flatMap((name) => {
      const value = variable(name);
      return value ? [name, name.toUpperCase()].map((spelling) => [spelling, value]) : [];
    }),
  );
}

/** The proxy that the environment names for an address, by curl's rules, which git follows too. */
export function proxyFor(url: URL): URL | undefined {
  const proxy = variable(`${url.protocol.slice(0, -1)}_proxy`) ?? variable("all_proxy");
  if (!proxy || isExempt(url)) return undefined;
  const address = proxy.includes("://") ? proxy.replace(/^socks5h:/, "socks5:") : `http://${proxy}`;
  // The value may hold a password, so it is not repeated.
  if (!URL.canParse(address)) throw new UsageError("The proxy setting is not a URL such as http://proxy.example:3128.");
  return new URL(address);
}

function isExempt(url: URL): boolean {
  const entries = (variable("no_proxy") ?? "").toLowerCase().split(/[\s,]+/);
  const names = [hostOf(url), `${url.hostname}:${portOf(url)}`];
  const matches = (entry: string): boolean =>
    names.some((name) => `.${name}`.endsWith(`.${entry.replace(/^\*?\./, "")}`));
  return entries.some((entry) => entry === "*" || (entry && matches(entry))) || inRanges(entries)(hostOf(url));
}
