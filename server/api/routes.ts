import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import {
  accepted,
  cancelBuild,
  findBuild,
  findStep,
  listBuilds,
  type Requester,
  retryBuild,
  startBuild,
  startFromGit,
} from "../../builds/actions.ts";
import { artifactsOf, downloadsOf } from "../../builds/artifacts.ts";
import { historyOf } from "../../builds/history.ts";
import { readLogs, stepsToShow } from "../../builds/logs.ts";
import { checkChoices, DEFAULT_FORMATS } from "../../builds/requests.ts";
import * as api from "../../schemas/api.ts";
import { StepDetail } from "../../schemas/build.ts";
import type { Tree } from "../../store/tree.ts";
import { baseUrl } from "../http/access.ts";
import { asAttachment, sendFile, sendZip } from "../http/downloads.ts";
import { HttpError } from "../http/errors.ts";
import { rawBody } from "../http/forms.ts";
import type { Service } from "../service.ts";
import { storeUpload } from "../uploads/index.ts";
import { openApi, type Request, type Route } from "./openapi.ts";
import { rebuildRoutes } from "./rebuild.ts";
import { releaseRoutes } from "./releases.ts";

const BUILD = "/api/builds/:id";

function actions(service: Service): Route[] {
  const requester = (request: FastifyRequest): Requester => ({
    trigger: "api",
    caller: request.caller.name,
    link: baseUrl(service.settings, request),
  });
  const answer = (reply: FastifyReply, id: string): FastifyReply => {
    const build = accepted(requester(reply.request).link, id);
    return reply.code(202).header("location", build.url).send(build);
  };
  const post = { method: "POST", status: 202, reply: api.Accepted } as const;
  return [
    {
      ...post,
      id: "createBuild",
      url: "/api/builds",
      summary: "Build a git repository",
      body: api.NewBuild,
      handle: async (request: Request<unknown, api.NewBuild>, reply) =>
        answer(reply, await startFromGit(service, request.body, requester(request))),
    },
    {
      ...post,
      id: "uploadBuild",
      url: "/api/builds/upload",
      summary: "Build a zip or tar archive of a repository, or one CNXML page",
      query: api.BuildChoices,
      body: "application/octet-stream",
      async handle(request: Request<api.BuildChoices>, reply) {
        checkChoices({ formats: DEFAULT_FORMATS, ...request.query }, service.steps);
        const source = await storeUpload(service, rawBody(request), "upload");
        return answer(reply, await startBuild(service, { source }, request.query, requester(request)));
      },
    },
    {
      ...post,
      id: "retryBuild",
      url: `${BUILD}/retry`,
      summary: "Start a new build of the same commit, which reuses what came before the failed or chosen step",
      body: api.Retry,
      handle: async (request: Request<unknown, api.Retry>, reply) =>
        answer(reply, await retryBuild(service, request.params.id, request.body.from, requester(request))),
    },
    {
      ...post,
      id: "cancelBuild",
      url: `${BUILD}/cancel`,
      summary: "Ask a running build to stop",
      async handle(request, reply) {
        await cancelBuild(service, request.params.id, requester(request));
        return answer(reply, request.params.id);
      },
    },
  ];
}

function reports(service: Service, closing: AbortSignal): Route[] {
  const { builds } = service.store;
  return [
    {
      id: "listBuilds",
      method: "GET",
      url: "/api/builds",
      summary: "List builds, newest first",
      query: api.BuildFilter,
      reply: api.BuildPage,
      handle: ({ query }: Request<api.BuildFilter>) => listBuilds(service, query),
    },
    {
      id: "getBuild",
      method: "GET",
      url: BUILD,
      summary: "Read a build, with its steps and diagnostics",
      reply: api.BuildReport,
      async handle({ params }) {
        const record = await findBuild(service, params.id);
        return { ...record, diagnostics: await builds.diagnostics(record) };
      },
    },
    {
      id: "getHistory",
      method: "GET",
      url: `${BUILD}/history`,
      summary: "Read the workflow's history in plain words",
      reply: api.History,
      handle: async ({ params }) => ({ events: await historyOf(service, await findBuild(service, params.id)) }),
    },
    {
      id: "getLogs",
      method: "GET",
      url: `${BUILD}/logs`,
      summary: "Read or follow the logs",
      query: api.LogQuery,
      reply: "text/plain",
      async handle({ params, query }: Request<api.LogQuery>, reply) {
        // A wrong name is refused while there is still a status to send.
        stepsToShow(await findBuild(service, params.id), query.step);
        const left = new AbortController();
        reply.raw.on("close", () => left.abort());
        const lines = Readable.from(readLogs(builds, params.id, query, left.signal));
        // A reply that is cut, and not ended, tells the reader that there is more.
        const cut = (): unknown => reply.raw.destroy();
        closing.addEventListener("abort", cut, { signal: left.signal });
        return reply.type("text/plain; charset=utf-8").header("x-accel-buffering", "no").send(lines);
      },
    },
    {
      id: "getStep",
      method: "GET",
      url: `${BUILD}/steps/:step`,
      summary: "Read a step's attempts, inputs, diagnostics and the verdict on its hand-off",
      reply: StepDetail,
      async handle({ params }) {
        const step = findStep(await findBuild(service, params.id), params.step);
        return { attempts: [], diagnostics: [], inputs: {}, ...(await builds.detail(params.id, step.key)), step };
      },
    },
  ];
}

function files(service: Service): Route[] {
  const { artifacts } = service.store;
  const outputOf = async ({ params }: Request): Promise<Tree> => {
    const { output } = findStep(await findBuild(service, params.id), params.step);
    return output ? artifacts.tree(output) : new Map();
  };
  return [
    {
      id: "listArtifacts",
      method: "GET",
      url: `${BUILD}/artifacts`,
      summary: "List what can be downloaded",
      reply: api.ArtifactList,
      handle: async (request) => ({
        artifacts: await artifactsOf(
          service,
          await findBuild(service, request.params.id),
          baseUrl(service.settings, request),
        ),
      }),
    },
    {
      id: "getArtifact",
      method: "GET",
      url: `${BUILD}/artifacts/:name`,
      summary: "Download one format of one book, or complete.zip",
      reply: "application/octet-stream",
      async handle({ params: { id, name } }, reply) {
        const download = (await downloadsOf(service, await findBuild(service, id))).find((one) => one.name === name);
        if (!download) throw new HttpError(404, `Build ${id} has no artifact ${name}.`);
        asAttachment(reply, name);
        return download.zipped
          ? sendZip(reply, artifacts, download.tree)
          : sendFile(reply, artifacts, download.tree, name);
      },
    },
    {
      id: "listFiles",
      method: "GET",
      url: `${BUILD}/steps/:step/files`,
      summary: "List the files that a step wrote",
      reply: api.FileList,
      handle: async (request) => ({
        files: [...(await outputOf(request))].map(([path, { size, hash }]) => ({ path, bytes: size, sha256: hash })),
      }),
    },
    {
      id: "getFile",
      method: "GET",
      url: `${BUILD}/steps/:step/files/*`,
      summary: "Download a file that a step wrote",
      reply: "application/octet-stream",
      async handle(request, reply) {
        const path = request.params["*"];
        return sendFile(
          asAttachment(reply, path.slice(path.lastIndexOf("/") + 1)),
          artifacts,
          await outputOf(request),
          path,
        );
      },
    },
  ];
}

export function apiRoutes(scope: FastifyInstance, service: Service, closing: AbortSignal): void {
  const parseJson = scope.getDefaultJsonParser("error", "error");
  scope.removeAllContentTypeParsers();
  // A client such as curl names another type unless it is told, so the route decides how its body is read.
  scope.addContentTypeParser("*", { parseAs: "buffer" }, (request, body, done) => {
    if (!request.routeOptions.schema?.body || body.length === 0) return done(null, body.length > 0 ? body : undefined);
    parseJson(request, body.toString(), (error, json) =>
      done(error && new HttpError(400, "The body is not JSON."), json),
    );
  });
  scope.addHook("preValidation", async (request) => {
    request.body ??= {};
  });
  const routes = [
    ...actions(service),
    ...reports(service, closing),
    ...files(service),
    ...releaseRoutes(service),
    ...rebuildRoutes(service),
  ];
  for (const { method, url, query, body, handle } of routes) {
    const schema = { ...(query && { querystring: query }), ...(typeof body === "object" && { body }) };
    const bodyLimit = typeof body === "string" ? service.settings.limits.uploadMb * 2 ** 20 : undefined;
    scope.route({
      method,
      url,
      schema,
      bodyLimit,
      handler: (request, reply) => handle(request as Request<never, never>, reply),
    });
  }
  for (const url of ["/api/openapi.json", "/openapi.json"])
    scope.get(url, { config: { access: "anyone" } }, async (request) =>
      openApi(routes, baseUrl(service.settings, request)),
    );
}
