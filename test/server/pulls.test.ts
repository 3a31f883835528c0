import { fastify } from "fastify";
import { expect, type TestContext, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { secretsFor } from "../../activities/step/run-step.ts";
import { retryBuild } from "../../builds/actions.ts";
import { BuildControl } from "../../builds/control.ts";
import { Places } from "../../builds/places.ts";
import { Repositories } from "../../builds/repositories.ts";
import { checkout } from "../../git/checkout.ts";
import { hookRoutes } from "../../server/hooks/routes.ts";
import { RateLimit } from "../../server/http/rate-limit.ts";
import { declaredSteps } from "../../service/steps.ts";
import { pullId, readPull } from "../../store/pulls.ts";
import { tempFolder } from "../support/folders.ts";
import { commit, git, gitServer } from "../support/git.ts";
import { delivery, HOOK_SECRET } from "../support/service.ts";
import { keysIn, newStore, useEnvironment } from "../support/stores.ts";

const URL = "https://forge.invalid/press/book.git";
const hash = (number: number) => String(number).repeat(40);

// The payloads have the fields that each forge's documentation gives.
const FORGES = {
  github: {
    ref: "refs/pull/7/head",
    event: { "x-github-event": "pull_request" },
    payload: (action: string, second: number, fork: boolean) => ({
      action: { open: "opened", push: "synchronize", label: "labeled", close: "closed", reopen: "reopened" }[action],
      number: 7,
      pull_request: {
        number: 7,
        state: action === "close" ? "closed" : "open",
        title: "Mend",
        updated_at: `2025-01-01T10:00:0${second}Z`,
        head: { ref: "main", sha: hash(second), repo: fork ? null : { id: 1 } },
        base: { ref: "main", sha: hash(9), repo: { id: 1 } },
      },
      repository: { id: 1, full_name: "press/book", clone_url: URL, default_branch: "main" },
      sender: { login: "ada" },
    }),
  },
  gitlab: {
    ref: "refs/merge-requests/7/head",
    event: { "x-gitlab-event": "Merge Request Hook" },
    payload: (action: string, second: number, fork: boolean) => ({
      object_kind: "merge_request",
      user: { username: "ada" },
      project: { id: 1, path_with_namespace: "press/book", git_http_url: URL, default_branch: "main" },
      object_attributes: {
        id: 99,
        iid: 7,
        action: { push: "update", label: "update", close: "merge" }[action] ?? action,
        oldrev: action === "push" ? hash(1) : undefined,
        state: action === "close" ? "merged" : "opened",
        title: "Mend",
        updated_at: `2025-01-01 10:00:0${second} UTC`,
        source_branch: "main",
        target_branch: "main",
        source_project_id: fork ? 2 : 1,
        target_project_id: 1,
        last_commit: { id: hash(second) },
      },
    }),
  },
};

async function serviceWith(context: TestContext, forge: keyof typeof FORGES, keys: object) {
  const store = await newStore(context, "folder")();
  const steps = declaredSteps(new Catalogue(), {});
  const params = { allowRecipes: true, ancillaryService: { url: "https://ancillaries.invalid", drafts: true } };
  const jobs = [];
  const service = {
    store,
    settings: { hookSecrets: new Map([[URL, HOOK_SECRET]]) },
    repositories: new Repositories([{ url: URL, tokenVariable: "TOKEN", publish: "/live/{ref}", ...keys }], ""),
    places: new Places([]),
    control: new BuildControl({ steps, params }),
    metrics: { deliveries: { inc() {} } },
    dispatcher: { requireTemporal() {}, accept: (job) => jobs.push(job) && store.builds.create(job.record) },
  };
  const app = fastify().register(async (scope) => hookRoutes(scope, service, new RateLimit(1000)));
  const { event, payload, ref } = FORGES[forge];
  async function hear(action: string, second: number, fork = false) {
    const { body, headers } = delivery(forge, payload(action, second, fork), { id: `${action} ${second}` });
    return (
      await app.inject({ method: "POST", url: `/hooks/${forge}`, body, headers: { ...headers, ...event } })
    ).json();
  }
  return { service, store, jobs, hear, ref, pull: () => readPull(store.objects, pullId(URL, ref)) };
}

test.for(["github", "gitlab"] as const)(
  "%s: a request is built at each push, until it closes",
  async (forge, context) => {
    const released = await serviceWith(context, forge, {});
    expect(await released.hear("open", 1)).toEqual({ ignored: "The config does not build pull requests." });

    const keys = { pullRequests: true, preview: "/previews/{ref}", formats: ["pdf"] };
    const { hear, jobs, ref, pull, store } = await serviceWith(context, forge, keys);
    expect(await hear("open", 1, true)).toEqual({ ignored: "The config does not build requests from forks." });
    const opened = await hear("open", 1);
    expect(await hear("open", 1)).toMatchObject({ id: opened.id, repeated: true });
    expect(jobs[0].record).toMatchObject({
      request: { source: { url: URL, ref, commit: hash(1) }, formats: ["pdf", "site"], publish: { preview: true } },
      audience: { pull: 7, status: { forge, repository: "press/book" } },
    });
    await hear("label", 2);
    const pushed = await hear("push", 4);
    expect(await hear("push", 3)).toEqual({ ignored: "A later delivery about the request has come already." });
    expect(await pull()).toMatchObject({ build: pushed.id, target: "main" });
    await hear("close", 5);
    await hear("push", 5);
    expect([jobs.length, (await pull())?.closed, (await keysIn(store, "endings/")).length]).toEqual([2, true, 1]);
    const reopened = await hear("reopen", 5);
    expect([(await pull())?.build, (await pull())?.closed]).toEqual([reopened.id, undefined]);
  },
);

test.for(["github", "gitlab"] as const)(
  "%s: a fork gets no secret, recipe or place, also in a retry",
  async (forge, context) => {
    const keys = { pullRequests: true, forks: true, preview: "/previews/{ref}" };
    const { service, store, hear, jobs, pull } = await serviceWith(context, forge, keys);
    useEnvironment(context, { TOKEN: "git", LICENCE: "licence" });
    await hear("open", 1);
    const { id } = await hear("push", 2, true);
    await store.builds.save({ ...jobs[1].record, status: "failed" });
    const retry = await retryBuild(service, id, undefined, { trigger: "api", link: "" });
    expect((await pull())?.build).toBe(retry);

    const powers = jobs.map(({ record: { request }, steps, params }) => {
      const own = [
        { name: "count", custom: { image: "x", secrets: ["LICENCE"] } },
        { ...steps[0], custom: { image: "x" } },
      ];
      const secrets = [...steps, ...own].flatMap((declaration) =>
        Object.values(
          secretsFor(
            { secrets: { exercisesToken: "exercises", ancillariesSecret: "upload" } },
            { declaration, source: request.source },
          ),
        ),
      );
      return { secrets, recipes: params.allowRecipes, place: request.publish?.preview };
    });
    const ofFork = { secrets: ["git"], recipes: false, place: undefined };
    expect(powers).toEqual([
      { secrets: ["git", "exercises", "upload", "licence", "git"], recipes: true, place: true },
      ofFork,
      ofFork,
    ]);
  },
);

test("a fork's submodule gets neither the token nor the trust, even at the same forge", async (context) => {
  const server = await gitServer(context, { token: "planted" });
  const [secret, work] = [tempFolder(), tempFolder()];
  commit(secret, { "answers.txt": "42" });
  server.publish(secret, "owner/secret");
  commit(work, { ".gitmodules": '[submodule "s"]\npath = s\nurl = ../secret.git\n' });
  git(work, "clone", "--quiet", secret, "s");
  commit(work);
  const remote = { url: server.publish(work), trusted: true, token: "planted", allowPrivateHosts: [] };
  const fetch = (more: object) => checkout({ ...remote, ...more }, tempFolder(), tempFolder());
  await fetch({});
  await expect(fetch({ fork: true })).rejects.toThrow("is a private address");
  await expect(fetch({ fork: true, allowPrivateHosts: ["127.0.0.1"] })).rejects.toThrow("secret.git refused access");
});
