import {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifySchemaValidationError,
  fastify,
} from "fastify";
import { apiRoutes } from "./api/routes.ts";
import { hookRoutes } from "./hooks/routes.ts";
import { guard } from "./http/access.ts";
import { HttpError, refusalOf } from "./http/errors.ts";
import { RateLimit } from "./http/rate-limit.ts";
import { Sessions } from "./http/sessions.ts";
import { traceRequests } from "./http/tracing.ts";
import { jobRoutes } from "./jobs/routes.ts";
import { type Operations, operationRoutes } from "./operations.ts";
import { previewRoutes } from "./preview.ts";
import type { Service } from "./service.ts";
import { sendRefusal } from "./ui/layout.ts";
import { uiRoutes } from "./ui/routes.ts";

/** Nothing that is sent may run or be framed, unless its route says otherwise. */
const CAUTIOUS_HEADERS = {
  "content-security-policy": "sandbox; default-src 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

function describeFaults(faults: FastifySchemaValidationError[], part: string): Error {
  const { instancePath = "", keyword, params = {}, message } = faults.at(-1) ?? {};
  const subject = instancePath.slice(1).replaceAll("/", ".") || `The ${part === "body" ? "body" : "query"}`;
  if (keyword === "additionalProperties") return new Error(`${subject} cannot have "${params.additionalProperty}".`);
  if (keyword !== "anyOf") return new Error(`${subject} ${message}.`);
  return new Error(
    `${subject} must be one of: ${faults.flatMap((fault) => fault.params.allowedValue ?? []).join(", ")}.`,
  );
}

function refuse(service: Service, reply: FastifyReply, error: unknown): unknown {
  const { request } = reply;
  const refusal = refusalOf(error);
  const { statusCode, message } = refusal;
  if (statusCode >= 500) service.logger.error({ err: error, route: request.routeOptions.url }, "request failed");
  if (statusCode === 401) reply.header("www-authenticate", "Key");
  if (statusCode === 429 || statusCode === 503) reply.header("retry-after", statusCode === 429 ? 60 : 10);
  reply.code(statusCode).removeHeader("content-disposition").headers(CAUTIOUS_HEADERS);
  if (/^\/ui\b/.test(request.url)) return sendRefusal(service, reply, refusal);
  if (request.routeOptions.url === "/") return reply.type("text/plain; charset=utf-8").send(message);
  return reply.type("application/json").send({ error: message });
}

/** The web hooks, both APIs, the dashboard and the probes. */
export function createApp(service: Service, operations: Operations): FastifyInstance {
  const { settings, metrics, logger } = service;
  const app = fastify({
    ajv: { customOptions: { removeAdditional: false } },
    schemaErrorFormatter: describeFaults,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1000 },
    // For the whole of a request to arrive, a large upload too.
    requestTimeout: 600_000,
  });
  const limit = new RateLimit(settings.limits.requestsPerMinute);
  app.addHook("onRequest", async (_request, reply) => void reply.headers(CAUTIOUS_HEADERS));
  traceRequests(app);
  guard(app, settings, new Sessions(service.store.objects, settings), limit);
  app.addHook(
    "onResponse",
    async ({ method, routeOptions, caller, ip, params }, { statusCode: status, elapsedTime }) => {
      // The route and not the address, whose query or preview digest may be a secret.
      const route = routeOptions.url ?? "unknown";
      metrics.requests.observe({ route, status }, elapsedTime / 1000);
      const build = (params as { id?: string } | undefined)?.id;
      const level = method === "GET" && ![401, 403, 429].includes(status) ? "debug" : "info";
      logger[level]({ method, route, build, status, ms: Math.round(elapsedTime), caller: caller?.name, ip }, "request");
    },
  );
  app.setErrorHandler((error: FastifyError, _request, reply) => refuse(service, reply, error));
  app.setNotFoundHandler((_request, reply) =>
    refuse(service, reply, new HttpError(404, "There is nothing at this address.")),
  );

  operationRoutes(app, operations);
  previewRoutes(app, service);
  // Each reads bodies in its own way, so each has a scope of its own.
  app.register(async (scope) => hookRoutes(scope, service, limit));
  app.register(async (scope) => apiRoutes(scope, service, operations.draining));
  app.register(async (scope) => jobRoutes(scope, service));
  app.register(async (scope) => uiRoutes(scope, service));
  return app;
}
