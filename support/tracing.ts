import { AsyncLocalStorage } from "node:async_hooks";
import { type Context, ROOT_CONTEXT, type Span, type Tracer, trace } from "@opentelemetry/api";

// Until service/tracing.ts sets a provider, no span is recorded.

/** The span of the request that is being answered. */
export const requestSpan = new AsyncLocalStorage<Span>();

export function tracer(): Tracer {
  return trace.getTracer("nisaba");
}

/** The context below the span that a W3C `traceparent` names. */
export function below(traceparent: unknown): Context {
  const [, traceId, spanId, flags = ""] =
    /^00-([0-9a-f]{32})-([0-9a-f]{16})-([0-9a-f]{2})$/.exec(`${traceparent}`) ?? [];
  if (!traceId || !spanId) return ROOT_CONTEXT;
  return trace.setSpanContext(ROOT_CONTEXT, {
    traceId,
    spanId,
    traceFlags: Number.parseInt(flags, 16),
    isRemote: true,
  });
}

function traceparentOf(span: Span): string {
  const { traceId, spanId } = span.spanContext();
  return `00-${traceId}-${spanId}-01`;
}

/** Names the span of a new build, if it is to be traced. The process that sees the build end will send that span. */
export function reserveBuildSpan(): { span: string; parent?: string } | undefined {
  const parent = requestSpan.getStore();
  const span = tracer().startSpan("build", {}, parent ? trace.setSpan(ROOT_CONTEXT, parent) : ROOT_CONTEXT);
  return span.isRecording() ? { span: traceparentOf(span), parent: parent && traceparentOf(parent) } : undefined;
}
