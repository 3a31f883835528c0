import type { FastifyInstance, FastifyRequest } from "fastify";
import { accepted } from "../../builds/actions.ts";
import { isLiveRef } from "../../builds/places.ts";
import { endPreview } from "../../builds/previews.ts";
import { closePull, enterPull, isOvertaken } from "../../builds/pulls.ts";
import { matchesRef, nameOf, shortRef } from "../../builds/repositories.ts";
import { DEFAULT_FORMATS } from "../../builds/requests.ts";
import type { Audience, Forge } from "../../schemas/build.ts";
import type { BuildJob } from "../../schemas/jobs.ts";
import type { RepositoryConfig } from "../../schemas/service-config.ts";
import { newBuildId } from "../../store/builds.ts";
import { sha256 } from "../../store/disk.ts";
import { getJson } from "../../store/objects.ts";
import { SharedWork } from "../../support/concurrency.ts";
import { locate } from "../../support/sources.ts";
import { baseUrl } from "../http/access.ts";
import { HttpError, refusalOf } from "../http/errors.ts";
import { rawBody, takeRawBodies } from "../http/forms.ts";
import type { RateLimit } from "../http/rate-limit.ts";
import type { Service } from "../service.ts";
import { type Delivery, FORGES } from "./forges.ts";
import type { Named } from "./payload.ts";
import { type PullEvent, readPullEvent } from "./pull.ts";
import { type Push, readPush } from "./push.ts";

/** GitHub's own limit. */
const LARGEST_DELIVERY = 25 * 2 ** 20;

type Answer = { outcome: "accepted" | "repeated"; id: string } | { outcome: "ignored"; reason: string };

/** A delivery that is signed, and whose repository is known. `key` names its entry in the store. */
interface Heard {
  forge: Forge;
  repository: RepositoryConfig;
  key: string;
  link: string;
}

const NO_PULLS = "The config does not build pull requests.";

function ignored(reason: string): Answer {
  return { outcome: "ignored", reason };
}

/** One secret may serve many repositories, as with a hook on a whole organisation. */
function choose(signers: RepositoryConfig[], { names, urls }: Named): RepositoryConfig | undefined {
  const places = urls.map(locate);
  const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
  const named =
    signers.find(({ url }) =>
      places.some(({ host, path }) => host === locate(url).host && same(path, locate(url).path)),
    ) ?? signers.find((one) => [...names, ...places.map(({ path }) => path)].some((name) => same(name, nameOf(one))));
  const [only, ...others] = signers;
  if (named || !only || others.length > 0) return named;
  // A mirror goes by another address than its forge gives. Another repository at the same forge is not meant.
  const { host } = locate(only.url);
  return only.name || (host && places.some((place) => place.host === host)) ? undefined : only;
}

class Hooks {
  readonly #starts = new SharedWork<Answer>();

  constructor(
    private readonly service: Service,
    private readonly limit: RateLimit,
  ) {}

  async answer(forge: Forge, request: FastifyRequest): Promise<Answer> {
    const { settings, repositories } = this.service;
    const dialect = FORGES[forge];
    const delivery: Delivery = { headers: request.headers, body: rawBody(request) };
    const secrets = [...new Set(settings.hookSecrets.values())].filter((secret) =>
      dialect.isSignedWith(secret, delivery),
    );
    const signers = repositories.all.filter(({ url }) => secrets.includes(settings.hookSecrets.get(url) ?? ""));
    if (signers.length === 0) {
      this.limit.count(request.ip);
      throw new HttpError(401, "The delivery is not signed with the secret of a repository in the config.");
    }
    const event = dialect.event(delivery) ?? "push";
    const isPull = event === dialect.pullEvent && signers.some(({ pullRequests }) => pullRequests);
    if (!isPull && !dialect.pushEvents.includes(event)) {
      if (event === "ping") return ignored("The hook works.");
      return ignored(event === dialect.pullEvent ? NO_PULLS : "Only pushes and pull requests are built.");
    }
    const news = isPull ? readPullEvent(forge, delivery) : readPush(delivery);
    const repository = choose(signers, news);
    if (!repository) return ignored("The config has no such repository with this secret.");
    const identity = [
      forge,
      repository.url,
      news.ref,
      news.commit,
      dialect.deliveryId(delivery) ?? sha256(delivery.body),
    ];
    const key = `deliveries/${sha256(identity.join(" "))}.json`;
    const heard = { forge, repository, key, link: baseUrl(settings, request) };
    return this.#starts.run(key, () => ("action" in news ? this.#pull(heard, news) : this.#push(heard, news)));
  }

  async #push(heard: Heard, push: Push): Promise<Answer> {
    const { repository, key } = heard;
    if (!push.commit) {
      await endPreview(this.service, repository, push.ref);
      return ignored("The ref was deleted.");
    }
    if (!matchesRef(repository.refs ?? ["refs/heads/*", "refs/tags/*"], push.ref))
      return ignored(`The config does not build ${shortRef(push.ref)}.`);
    return this.#startOnce(key, (id) => this.#pushJob(heard, push, id));
  }

  async #pull(heard: Heard, event: PullEvent): Promise<Answer> {
    const { forge, repository, key, link } = heard;
    const { action, number, ref, target, updatedAt } = event;
    if (!repository.pullRequests) return ignored(NO_PULLS);
    if (action === "other") return ignored("The request's commits have not changed.");
    const audience = { link, status: this.service.repositories.statusTarget(repository, forge), pull: number };
    const pull = { repository: repository.url, ref, number, target, audience, updatedAt };
    if (await isOvertaken(this.service, pull, action === "open"))
      return ignored("A later delivery about the request has come already.");
    if (action === "close") {
      await closePull(this.service, repository, pull);
      return ignored("The request was closed.");
    }
    if (event.fork && !repository.forks) return ignored("The config does not build requests from forks.");
    return this.#startOnce(
      key,
      (id) => this.#pullJob(heard, event, audience, id),
      (build) => enterPull(this.service, { ...pull, build }),
    );
  }

  /** The delivery's entry names its build before that exists, so every try at it, on any server, means the same build. */
  async #startOnce(
    key: string,
    jobWith: (id: string) => BuildJob,
    first?: (id: string) => Promise<void>,
  ): Promise<Answer> {
    const { store, dispatcher } = this.service;
    const fresh = jobWith(newBuildId());
    const claimed = async (): Promise<string | undefined> => (await getJson<{ id: string }>(store.objects, key))?.id;
    let id = await claimed();
    if (id && (await store.builds.stored(id))) return { outcome: "repeated", id };
    // No forge sends a push again by itself, so it is accepted even while Temporal is down.
    if (!id && !(await store.objects.create(key, JSON.stringify({ id: fresh.record.id })))) id = await claimed();
    const job = id ? jobWith(id) : fresh;
    await first?.(job.record.id);
    await dispatcher.accept(job);
    return { outcome: "accepted", id: job.record.id };
  }

  #pullJob({ forge, repository }: Heard, event: PullEvent, audience: Audience, id: string): BuildJob {
    const { control, repositories, places } = this.service;
    const { ref, commit, fork, by, title: reason, updatedAt, defaultBranch } = event;
    const askedAt = new Date().toISOString();
    const source = { ...repositories.sourceOf(repository, ref), commit, ...(fork && { fork }) };
    // A fork's pages may hold scripts, so they are shown only in the service's sandbox.
    const place = fork ? undefined : places.publication(repository, "preview", ref);
    const formats = [...(repository.formats ?? DEFAULT_FORMATS), "site"];
    const request = { source, books: repository.books, formats, publish: place && { ...place, askedAt, by, reason } };
    const job = control.job(request, { id, trigger: forge, audience, defaultBranch });
    // The request's time and not the commit's, since a forced push back to an older commit is the newer push.
    return { ...job, push: { commit, date: updatedAt, askedAt } };
  }

  #pushJob({ forge, repository, link }: Heard, push: Push, id: string): BuildJob {
    const { control, repositories, places } = this.service;
    const { books, formats = DEFAULT_FORMATS } = repository;
    const { ref, commit = "", date, follows, by, reason, defaultBranch } = push;
    const askedAt = new Date().toISOString();
    const source = { ...repositories.sourceOf(repository, ref), commit };
    const kind = repository.publish && isLiveRef(repository, ref, defaultBranch) ? "publish" : "preview";
    const place = places.publication(repository, kind, ref);
    const publish = place && { ...place, askedAt, follows, by, reason };
    const audience = { link, status: repositories.statusTarget(repository, forge) };
    const job = control.job({ source, books, formats, publish }, { id, trigger: forge, audience, defaultBranch });
    return { ...job, push: { commit, date, askedAt, follows } };
  }
}

export function hookRoutes(scope: FastifyInstance, service: Service, limit: RateLimit): void {
  const hooks = new Hooks(service, limit);
  takeRawBodies(scope);
  for (const forge of Object.keys(FORGES) as Forge[]) {
    scope.post(
      `/hooks/${forge}`,
      { bodyLimit: LARGEST_DELIVERY, config: { access: "signed" } },
      async (request, reply) => {
        const answer = await hooks.answer(forge, request).catch((error) => {
          service.metrics.deliveries.inc({ forge, outcome: refusalOf(error).statusCode < 500 ? "refused" : "failed" });
          throw error;
        });
        service.metrics.deliveries.inc({ forge, outcome: answer.outcome });
        if (answer.outcome === "ignored") return { ignored: answer.reason };
        const build = accepted(baseUrl(service.settings, request), answer.id);
        return answer.outcome === "repeated" ? { ...build, repeated: true } : reply.code(202).send(build);
      },
    );
  }
}
