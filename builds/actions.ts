import type { Accepted, BuildChoices, NewBuild } from "../schemas/api.ts";
import type { BuildRecord, BuildRequest, StepRecord } from "../schemas/build.ts";
import { serviceFile } from "../store/service-files.ts";
import { codeOf, UsageError } from "../support/errors.ts";
import { allowedAddresses, RefusedAddress } from "../support/network.ts";
import type { BuildContext } from "./context.ts";
import type { Origin } from "./control.ts";
import { BuildNotFound, WrongState } from "./errors.ts";
import { placeFor } from "./repositories.ts";
import { DEFAULT_FORMATS } from "./requests.ts";

// What the API, the job API and the dashboard all do.

/** `link` is the service's address. */
export type Requester = Pick<Origin, "trigger" | "caller" | "job"> & { link: string };

export function accepted(link: string, id: string): Accepted {
  return { id, url: `${link}/api/builds/${id}`, dashboardUrl: `${link}/ui/builds/${id}` };
}

export async function findBuild({ store }: BuildContext, id: string): Promise<BuildRecord> {
  const record = await store.builds.find(id);
  if (record) return record;
  throw new BuildNotFound(`There is no build ${id}.`);
}

export function findStep({ id, steps }: BuildRecord, key: string): StepRecord {
  const step = steps.find((one) => one.key === key);
  if (step) return step;
  throw new BuildNotFound(`Build ${id} has no step ${key}. It has: ${steps.map((one) => one.key).join(", ")}.`);
}

/** Refuses an address at once. It is checked again when it is used, as a name can change its address. */
export async function checkAddress({ settings }: BuildContext, address: string, what: string): Promise<URL> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new UsageError(`${what} must be a URL with http or https.`);
  try {
    await allowedAddresses(url, settings.allowPrivateHosts);
  } catch (error) {
    // A name that does not resolve now may do so later.
    if (error instanceof RefusedAddress || !codeOf(error)) throw error;
  }
  return url;
}

export async function startBuild(
  service: BuildContext,
  { source, publish }: Pick<BuildRequest, "source" | "publish">,
  { callbackUrl, formats = DEFAULT_FORMATS, ...choices }: BuildChoices,
  { link, ...origin }: Requester,
): Promise<string> {
  const { control, dispatcher, store } = service;
  const books = choices.books?.map((slug) => slug.normalize("NFC"));
  const job = control.job({ ...choices, books, formats, source, publish }, origin);
  const { id } = job.record;
  if (source.kind === "git" && !source.trusted) await checkAddress(service, source.url, "The repository");
  const callback = callbackUrl && (await checkAddress(service, callbackUrl, "The callback"));
  await dispatcher.requireTemporal();
  if (callback) {
    await store.objects.put(serviceFile(id, "callback-url"), callback.href);
    job.record.audience = { link, callback: { host: callback.host, givenWith: id } };
  }
  await dispatcher.accept(job);
  return id;
}

export function startFromGit(
  service: BuildContext,
  { source: given, ref, publish, ...choices }: NewBuild,
  requester: Requester,
): Promise<string> {
  const { books, formats, publish: place, archive } = service.repositories.find(given) ?? {};
  if (publish && !place) throw new UsageError("Only a repository that has `publish` in the config can be published.");
  const source = service.repositories.source(given, ref);
  const publication =
    publish && place ? { to: placeFor(place, ref), archive, askedAt: new Date().toISOString() } : undefined;
  const chosen = { ...choices, books: choices.books ?? books, formats: choices.formats ?? formats };
  return startBuild(service, { source, publish: publication }, chosen, requester);
}

export async function retryBuild(
  service: BuildContext,
  id: string,
  from: string | undefined,
  { link: _, ...origin }: Requester,
): Promise<string> {
  const { control, dispatcher, repositories } = service;
  const record = await findBuild(service, id);
  if (record.status === "running") throw new WrongState(`Build ${id} is still running. Cancel it first, or wait.`);
  const { source } = record.request;
  // What a command on this store trusted, or an earlier config, is not trusted now.
  const current =
    source.kind === "git" ? { ...repositories.source(source.url, source.ref), commit: source.commit } : source;
  const earlier = { ...record, request: { ...record.request, source: current } };
  const job = control.retryJob(earlier, from, { ...origin, audience: record.audience, job: record.job });
  await dispatcher.requireTemporal();
  await dispatcher.accept(job);
  return job.record.id;
}

export async function cancelBuild(service: BuildContext, id: string, { caller }: Requester): Promise<void> {
  const { status } = await findBuild(service, id);
  if (status !== "running" || !(await service.dispatcher.cancel(id)))
    throw new WrongState(`Build ${id} is not running.`);
  service.logger.info({ build: id, caller }, "build cancelled");
}
