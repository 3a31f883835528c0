import type { Accepted, BuildChoices, BuildFilter, BuildPage, NewBuild } from "../schemas/api.ts";
import type { BuildRecord, BuildRequest, Publication, StepRecord } from "../schemas/build.ts";
import { isOfClosedPull } from "../store/pulls.ts";
import { leaveNote, serviceFile } from "../store/service-files.ts";
import { codeOf, UsageError } from "../support/errors.ts";
import { allowedAddresses, RefusedAddress } from "../support/network.ts";
import { checkRef } from "../support/sources.ts";
import type { BuildContext } from "./context.ts";
import type { Origin } from "./control.ts";
import { BuildNotFound, WrongState } from "./errors.ts";
import { isLiveRef } from "./places.ts";
import { followRetry } from "./pulls.ts";
import { matchesRef, nameOf } from "./repositories.ts";
import { DEFAULT_FORMATS } from "./requests.ts";

// What the API, the job API and the dashboard all do.

/** `link` is the service's address. */
export type Requester = Pick<Origin, "trigger" | "caller" | "job"> & { link: string };

export function accepted(link: string, id: string): Accepted {
  return { id, url: `${link}/api/builds/${id}`, dashboardUrl: `${link}/ui/builds/${id}` };
}

/** A page of builds. The filter may name a repository as the config does. */
export function listBuilds({ list, repositories }: BuildContext, filter: BuildFilter): Promise<BuildPage> {
  return list.page({ ...filter, source: filter.source && (repositories.find(filter.source)?.url ?? filter.source) });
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

/** Where a build that a person asks to publish goes. Unlike a push, it is refused if it would go nowhere. */
async function publicationFor(service: BuildContext, given: string, ref: string | undefined): Promise<Publication> {
  const repository = service.repositories.find(given);
  if (!repository?.publish && !repository?.preview)
    throw new UsageError("Only a repository that has `publish` in the config can be published.");
  const defaultBranch = await service.list.defaultBranch(repository.url);
  const name = ref ?? defaultBranch;
  const names = name ? [name, `refs/heads/${name}`, `refs/tags/${name}`] : ["refs/heads/main", "refs/heads/master"];
  const [branches, tags] = [
    names.filter((one) => one.startsWith("refs/heads/")),
    names.filter((one) => one.startsWith("refs/tags/")),
  ];
  // Whether a name is a tag's is not known yet, so it counts as one only where the config speaks of tags.
  const ofTags = (repository.publishRefs ?? repository.refs ?? []).filter((pattern) =>
    pattern.startsWith("refs/tags/"),
  );
  const candidates = [...branches, ...tags.filter((tag) => tag === ref || matchesRef(ofTags, tag))];
  const isCommit = /^@?[0-9a-f]{7,64}$/.test(ref ?? "");
  const isLive =
    candidates.some((one) => isLiveRef(repository, one, defaultBranch)) ||
    (!repository.publishRefs && (isCommit || !ref));
  const publication = service.places.publication(
    repository,
    isLive && repository.publish ? "publish" : "preview",
    name,
  );
  if (publication) return { ...publication, refuseOlder: true };
  const allowed = repository.publishRefs?.join(", ") ?? "the default branch";
  throw new UsageError(
    `The config publishes only ${allowed} of ${nameOf(repository)}, not ${name ?? "its default branch"}. Change publishRefs, or build without publishing.`,
  );
}

export async function startFromGit(
  service: BuildContext,
  { source: given, ref, publish, ...choices }: NewBuild,
  requester: Requester,
): Promise<string> {
  const { books, formats } = service.repositories.find(given) ?? {};
  if (ref !== undefined) checkRef(ref);
  const publication = publish ? await publicationFor(service, given, ref) : undefined;
  const source = service.repositories.source(given, ref);
  const chosen = { ...choices, books: choices.books ?? books, formats: choices.formats ?? formats };
  return startBuild(service, { source, publish: publication }, chosen, requester);
}

/** A retry publishes to where the config says now, and keeps its place among the commits. */
async function publicationOfRetry(
  service: BuildContext,
  { request, trigger, audience }: BuildRecord,
): Promise<Publication | undefined> {
  const { publish: earlier, source } = request;
  if (!earlier || source.kind !== "git") return earlier;
  if (earlier.archiveOlder) {
    if (service.places.at(earlier.to)) return earlier;
    throw new WrongState(
      `${earlier.to} is no longer a place of the config. The approved list will build the book for its new place.`,
    );
  }
  const { askedAt, follows, reason } = earlier;
  const repository = service.repositories.find(source.url);
  const asPreview = earlier.preview && repository && service.places.publication(repository, "preview", source.ref);
  if (audience?.pull && !asPreview) return undefined;
  return {
    ...(asPreview || (await publicationFor(service, source.url, source.ref))),
    askedAt,
    follows,
    reason: reason ?? `A retry of a build by ${trigger}.`,
  };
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
  if (await isOfClosedPull(service.store.objects, record))
    throw new WrongState(`Build ${id} is of a pull request that is closed. Reopen it to have it built.`);
  const { source } = record.request;
  // What a command on this store trusted, or an earlier config, is not trusted now.
  const current =
    source.kind === "git"
      ? { ...repositories.source(source.url, source.ref), commit: source.commit, fork: source.fork }
      : source;
  const earlier = {
    ...record,
    request: { ...record.request, source: current, publish: await publicationOfRetry(service, record) },
  };
  const job = control.retryJob(earlier, from, { ...origin, audience: record.audience, job: record.job });
  await dispatcher.requireTemporal();
  await followRetry(service, record, job.record.id);
  await dispatcher.accept(job);
  await leaveNote(service.store, id, { retriedAs: job.record.id });
  return job.record.id;
}

export async function cancelBuild(service: BuildContext, id: string, { caller }: Requester): Promise<void> {
  const { status } = await findBuild(service, id);
  if (status !== "running" || !(await service.dispatcher.cancel(id)))
    throw new WrongState(`Build ${id} is not running.`);
  await leaveNote(service.store, id, { cancelledBy: caller ?? "someone" });
  service.logger.info({ build: id, caller }, "build cancelled");
}
