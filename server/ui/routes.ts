import { readFileSync } from "node:fs";
import type { FastifyInstance, FastifyRequest } from "fastify";
import mime from "mime";
import { cancelBuild, findBuild, findStep, type Requester, retryBuild, startFromGit } from "../../builds/actions.ts";
import { changeRelease } from "../../builds/releases.ts";
import { BuildFilter } from "../../schemas/api.ts";
import { RELEASE_ACTIONS, type ReleaseAction } from "../../schemas/release.ts";
import { assetPath } from "../../support/assets.ts";
import { PATIENCE_MS } from "../api/releases.ts";
import { baseUrl } from "../http/access.ts";
import { refusalOf } from "../http/errors.ts";
import { formOf, takeRawBodies } from "../http/forms.ts";
import type { Service } from "../service.ts";
import { bookPage } from "./book-page.ts";
import { buildPage } from "./build-page.ts";
import { sendPage } from "./layout.ts";
import { listPage } from "./list-page.ts";
import { newPage, readNewBuild } from "./new-page.ts";
import { bookPath, buildPath } from "./parts.ts";
import { rebuildPageRoutes } from "./rebuild-page.ts";
import { ANYONE, signInRoutes } from "./sign-in.ts";
import { stepPage } from "./step-page.ts";

type OfBook = { Params: { book: string } };
type OfBuild = { Params: { id: string; step: string } };

/** Each is served as its files in `browser/`, joined. */
const ASSETS = {
  "style.css": ["base.css", "controls.css", "states.css", "list.css", "books.css", "build.css"],
  "live.js": ["live.js"],
  "icon.svg": ["icon.svg"],
};

/** The dashboard. Its pages are whole without scripts, and one script keeps them up to date. */
export function uiRoutes(scope: FastifyInstance, service: Service): void {
  const requester = (request: FastifyRequest): Requester => ({
    trigger: "dashboard",
    caller: request.caller.name,
    link: baseUrl(service.settings, request),
  });
  takeRawBodies(scope);
  signInRoutes(scope, service);
  rebuildPageRoutes(scope, service);
  for (const [name, parts] of Object.entries(ASSETS)) {
    const file = Buffer.concat(parts.map((part) => readFileSync(assetPath("server/ui/browser", part))));
    scope.get(`/ui/assets/${name}`, ANYONE, async (_request, reply) =>
      reply
        .type(mime.getType(name) ?? "")
        .header("cache-control", "max-age=300")
        .send(file),
    );
  }

  scope.get<{ Querystring: BuildFilter }>(
    "/ui",
    {
      schema: { querystring: BuildFilter },
      // A form sends its empty fields too.
      preValidation: async (request) => {
        request.query = Object.fromEntries(
          Object.entries(request.query).filter(([name, value]) => value && name in BuildFilter.properties),
        );
      },
    },
    async ({ query, caller }, reply) => sendPage(service, reply, await listPage(service, query, caller)),
  );

  scope.get<OfBook>("/ui/books/:book", async ({ params, caller }, reply) =>
    sendPage(service, reply, await bookPage(service, params.book, caller)),
  );

  for (const action of Object.keys(RELEASE_ACTIONS) as ReleaseAction[]) {
    scope.post<OfBook>(`/ui/books/:book/${action}`, async (request, reply) => {
      const {
        params: { book },
        caller,
      } = request;
      const form = await formOf(request);
      const [place, from, release, reason] = ["place", "from", "release", "reason"].map((name) =>
        form.text(name)?.slice(0, 1000),
      );
      const refuse = async (status: number, message: string) =>
        sendPage(service, reply.code(status), await bookPage(service, book, caller, message));
      try {
        await service.dispatcher.requireTemporal();
        const asked = { by: caller.name ?? "anonymous", patienceMs: PATIENCE_MS };
        const { status, message } = await changeRelease(service, action, book, { place, from, release, reason }, asked);
        if (status === "failed" || status === "pending") return refuse(status === "failed" ? 502 : 202, message);
        return reply.redirect(bookPath(book), 303);
      } catch (error) {
        const { statusCode, message } = refusalOf(error);
        if (statusCode === 500) throw error;
        return refuse(statusCode, message);
      }
    });
  }

  scope.get("/ui/new", { config: { access: "operator" } }, async (_request, reply) =>
    sendPage(service, reply, newPage(service)),
  );

  scope.post("/ui/new", async (request, reply) => {
    const wanted = readNewBuild(await formOf(request));
    try {
      return reply.redirect(buildPath(await startFromGit(service, wanted, requester(request))), 303);
    } catch (error) {
      const { statusCode, message } = refusalOf(error);
      if (statusCode === 500) throw error;
      return sendPage(service, reply.code(statusCode), newPage(service, wanted, message));
    }
  });

  scope.get<OfBuild>("/ui/builds/:id", async ({ params, caller }, reply) =>
    sendPage(service, reply, await buildPage(service, await findBuild(service, params.id), caller)),
  );

  scope.get<OfBuild>("/ui/builds/:id/steps/:step", async ({ params, caller }, reply) => {
    const record = await findBuild(service, params.id);
    return sendPage(service, reply, await stepPage(service, record, findStep(record, params.step), caller));
  });

  scope.post<OfBuild>("/ui/builds/:id/retry", async (request, reply) => {
    const from = (await formOf(request)).text("from");
    return reply.redirect(buildPath(await retryBuild(service, request.params.id, from, requester(request))), 303);
  });

  scope.post<OfBuild>("/ui/builds/:id/cancel", async (request, reply) => {
    await cancelBuild(service, request.params.id, requester(request));
    return reply.redirect(buildPath(request.params.id), 303);
  });
}
