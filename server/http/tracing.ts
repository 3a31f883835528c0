import { type Span, SpanKind, SpanStatusCode } from "@opentelemetry/api";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { below, requestSpan, tracer } from "../../support/tracing.ts";

/** Gives a span to each request that can start something, such as a web hook's. */
export function traceRequests(app: FastifyInstance): void {
  const spans = new WeakMap<FastifyRequest, Span>();
  app.addHook("onRequest", async (request) => {
    // The route and not the address, whose query may be a secret.
    const { method, routeOptions, headers } = request;
    if (method !== "POST" || !routeOptions.url) return;
    const options = {
      kind: SpanKind.SERVER,
      attributes: { "http.request.method": method, "http.route": routeOptions.url },
    };
    spans.set(request, tracer().startSpan(`${method} ${routeOptions.url}`, options, below(headers.traceparent)));
  });
  app.addHook("preHandler", (request, _reply, done) => {
    const span = spans.get(request);
    if (span) requestSpan.run(span, done);
    else done();
  });
  app.addHook("onResponse", async (request, { statusCode }) => {
    const span = spans.get(request)?.setAttribute("http.response.status_code", statusCode);
    if (statusCode >= 500) span?.setStatus({ code: SpanStatusCode.ERROR });
    span?.end();
  });
}
