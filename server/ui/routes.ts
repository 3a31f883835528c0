import { readFileSync } from "node:fs";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import mime from "mime";
import { cancelBuild, findBuild, findStep, type Requester, retryBuild, startFromGit } from "../../builds/actions.ts";
import { BuildFilter } from "../../schemas/api.ts";
import { assetPath } from "../../support/assets.ts";
import { baseUrl } from "../http/access.ts";
import { refusalOf } from "../http/errors.ts";
import { formOf, takeRawBodies } from "../http/forms.ts";
import { findKey, newSession, SESSION_COOKIE, SESSION_SECONDS } from "../http/keys.ts";
import type { Service } from "../service.ts";
import { buildPage } from "./build-page.ts";
import { sendPage, signInPage } from "./layout.ts";
import { listPage } from "./list-page.ts";
import { newPage, readNewBuild } from "./new-page.ts";
import { buildPath } from "./parts.ts";
import { stepPage } from "./step-page.ts";

type OfBuild = { Params: { id: string; step: string } };

/** Each is served as its files in `browser/`, joined. */
const ASSETS = {
  "style.css": ["base.css", "controls.css", "states.css", "list.css", "build.css"],
  "live.js": ["live.js"],
  "icon.svg": ["icon.svg"],
};
const ANYONE = { config: { access: "anyone" } } as const;

function sessionRoutes(scope: FastifyInstance, service: Service): void {
  const { keys, publicUrl } = service.settings;
  const secure = publicUrl?.startsWith("https:") ? "; Secure" : "";
  // With Lax, a link from the forge finds the operator signed in, and a form of another site does not.
  const setCookie = (reply: FastifyReply, value: string, seconds: number): FastifyReply =>
    reply.header(
      "set-cookie",
      `${SESSION_COOKIE}=${value}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`,
    );

  scope.get("/ui/sign-in", ANYONE, async (_request, reply) => sendPage(service, reply, signInPage(service, "/ui")));

  scope.post("/ui/sign-in", ANYONE, async (request, reply) => {
    const form = await formOf(request);
    const next = /^\/ui(?:[/?][!-~]*)?$/.exec(form.text("next") ?? "")?.[0] ?? "/ui";
    const key = findKey(keys, form.text("key") ?? "");
    if (!key) return sendPage(service, reply.code(401), signInPage(service, next, "That is not a key of this server."));
    return setCookie(reply, newSession(key), SESSION_SECONDS).redirect(next, 303);
  });

  scope.post("/ui/sign-out", ANYONE, async (_request, reply) => setCookie(reply, "", 0).redirect("/ui", 303));
}

/** The dashboard. Its pages are whole without scripts, and one script keeps them up to date. */
export function uiRoutes(scope: FastifyInstance, service: Service): void {
  const requester = (request: FastifyRequest): Requester => ({
    trigger: "dashboard",
    caller: request.caller.name,
    link: baseUrl(service.settings, request),
  });
  takeRawBodies(scope);
  sessionRoutes(scope, service);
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
