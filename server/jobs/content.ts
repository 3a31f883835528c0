import { checkAddress } from "../../builds/actions.ts";
import type { BuildRequest } from "../../schemas/build.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { type GuardedReply, guardedRequest } from "../../support/network.ts";
import type { Service } from "../service.ts";
import { storeUpload } from "../uploads/index.ts";

const FILE = /\.(zip|tar|tgz|tar\.gz|cnxml)$/i;
const DOWNLOAD_SECONDS = 300;

function get(
  { settings }: Service,
  url: URL | string,
  maxBytes: number,
  timeoutSeconds: number,
): Promise<GuardedReply> {
  return guardedRequest(url, { allowPrivateHosts: settings.allowPrivateHosts, maxBytes, timeoutSeconds });
}

/** Where the address does not say, its server does, by answering git's first request. */
async function isGit(service: Service, url: URL): Promise<boolean> {
  if (/\.git\/?$/.test(url.pathname)) return true;
  if (FILE.test(url.pathname) || url.search) return false;
  const refs = `${url.href.replace(/\/$/, "")}/info/refs?service=git-upload-pack`;
  const reply = await get(service, refs, 20_000_000, 20).catch(() => undefined);
  return reply?.headers["content-type"]?.toString().startsWith("application/x-git") ?? false;
}

/** `content-url`: a git URL, with `#REF` if need be, or an archive. An archive is in the store when this returns. */
export async function sourceAt(service: Service, given: string): Promise<BuildRequest["source"]> {
  const { repositories, settings } = service;
  const [, address = "", ref] = /^([^#]*)(?:#(.+))?/.exec(given) ?? [];
  if (repositories.find(address) || !/^https?:/i.test(address)) return repositories.source(address, ref);
  const url = await checkAddress(service, address, "content-url");
  if (await isGit(service, url)) return repositories.source(address, ref);
  // The query of a signed address is a secret.
  const name = url.origin + url.pathname;
  const { status, body } = await get(service, url, settings.limits.uploadMb * 2 ** 20, DOWNLOAD_SECONDS).catch(
    (error) => {
      throw new UsageError(`${name} cannot be fetched: ${messageOf(error)}`);
    },
  );
  if (status !== 200) throw new UsageError(`${name} answered ${status}.`);
  return storeUpload(service, body, name);
}
