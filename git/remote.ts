import { writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { join } from "node:path";
import { portOf } from "../support/addresses.ts";
import { hasOwnAuthorities, trustedCertificates } from "../support/certificates.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import { allowedAddresses } from "../support/network.ts";
import { withoutCredentials } from "../support/sources.ts";
import type { Mirrors } from "./mirror.ts";

export interface Remote {
  url: string;
  ref?: string;
  trusted?: boolean;
  /** Whether a stranger wrote the commit, so that what it names gets neither the trust nor the token. */
  fork?: boolean;
  /** `TOKEN` or `USER:TOKEN`. It is sent to the origin of `url` only. */
  token?: string;
  allowPrivateHosts: readonly string[];
  mirrors?: Mirrors;
}

const SSH_DENIED = /Permission denied \(|Host key verification failed|IDENTIFICATION HAS CHANGED/;
const DENIED = /Authentication failed|could not read Username|error: 40[13]|Permission denied/i;
const ABSENT = /not found|could not be found|not appear to be a git repository|not exported/i;
const UNTRUSTED = /certificate (verif|problem)|self.signed certificate|certificate issuer/i;
export const REDIRECTED = /error: 30\d/;
/** What git adds to every failure of SSH, after the line that has the cause. */
const BOILERPLATE = /^(Please make sure you have|and the repository exists|fatal: Could not read from remote|$)/;

export function authorization(token: string | undefined): string | undefined {
  return token && `Basic ${Buffer.from(token.includes(":") ? token : `x-access-token:${token}`).toString("base64")}`;
}

/** git's settings for fetching from a remote. */
export async function settingsFor({ url, trusted, token, allowPrivateHosts }: Remote): Promise<[string, string][]> {
  const settings: [string, string][] = [
    ["core.autocrlf", "false"],
    ["gc.auto", "0"],
    ["maintenance.auto", "false"],
    ["fetch.unpackLimit", "1"],
  ];
  if (!/^https?:/.test(url)) return settings;
  const address = new URL(url);
  if (token) settings.push([`http.${address.origin}/.extraHeader`, `Authorization: ${authorization(token)}`]);
  // After a redirect git sends the header to the new address, wherever that is.
  if (token || !trusted) settings.push(["http.followRedirects", "false"]);
  if (trusted) return settings;
  const addresses = (await allowedAddresses(address, allowPrivateHosts)).map((ip) => (isIP(ip) === 6 ? `[${ip}]` : ip));
  if (!address.hostname.startsWith("[") && addresses.length > 0)
    settings.push(["http.curloptResolve", `${address.hostname}:${portOf(address)}:${addresses}`]);
  return settings;
}

/** git takes one file of authorities in place of the system's, so it gets a file that holds them all. */
export function certificatesFor({ url }: Remote, scratch: string): Record<string, string> {
  if (!url.startsWith("https:") || !hasOwnAuthorities()) return {};
  const file = join(scratch, "certificates.pem");
  writeFileSync(file, trustedCertificates());
  return { GIT_SSL_CAINFO: file };
}

/** Says why a fetch failed. A `UsageError` is one that another try would meet again. */
export function explain(error: unknown, { url, token }: Remote): never {
  if (error instanceof UsageError) throw error;
  const lines = withoutCredentials(messageOf(error)).split(/[\r\n]+/);
  const said = lines
    .map((line) => line.trim())
    .filter((line) => !BOILERPLATE.test(line))
    .slice(-3)
    .join(" ");
  const advice = token ? "Check the token." : "If it is private, set NISABA_GIT_TOKEN.";
  if (SSH_DENIED.test(said))
    throw new UsageError(
      `${url} cannot be reached over SSH. Check this user's SSH key and known hosts. ssh said: ${said}`,
    );
  if (DENIED.test(said)) throw new UsageError(`${url} refused access. ${advice}`);
  if (UNTRUSTED.test(said))
    throw new UsageError(
      `The certificate of ${url} is not trusted. Name its authority in NISABA_CA_FILE. git said: ${said}`,
    );
  if (REDIRECTED.test(said))
    throw new UsageError(
      `${url} redirects to another address, which is not followed. Give that address. git said: ${said}`,
    );
  if (ABSENT.test(said)) throw new UsageError(`There is no repository at ${url}. ${advice} git said: ${said}`);
  throw new Error(`Fetching ${url} failed: ${said}`);
}
