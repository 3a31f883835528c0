import { randomBytes } from "node:crypto";
import { DiagLogLevel, diag, type Span, SpanStatusCode, trace } from "@opentelemetry/api";
import type { SpanExporter } from "@opentelemetry/sdk-trace-base";
import type { BuildRecord, StepDetail } from "../schemas/build.ts";
import type { Builds } from "../store/builds.ts";
import { UsageError } from "../support/errors.ts";
import { below, tracer } from "../support/tracing.ts";
import type { ServiceProcess } from "./process.ts";

const OTLP: Record<string, () => Promise<{ OTLPTraceExporter: new () => SpanExporter }>> = {
  "http/protobuf": () => import("@opentelemetry/exporter-trace-otlp-proto"),
  "http/json": () => import("@opentelemetry/exporter-trace-otlp-http"),
  grpc: () => import("@opentelemetry/exporter-trace-otlp-grpc"),
};

/** The ids that the next span must have. A build's were given out by another process, when it was accepted. */
let reserved: { traceId?: string; spanId?: string } = {};

/** The exporter that the usual OTEL_* variables ask for, if they ask for one. */
async function chosenExporter(): Promise<SpanExporter | undefined> {
  const { env } = process;
  const hasEndpoint = env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT || env.OTEL_EXPORTER_OTLP_ENDPOINT;
  const kind = env.OTEL_TRACES_EXPORTER || (hasEndpoint ? "otlp" : "none");
  if (kind === "none" || env.OTEL_SDK_DISABLED?.toLowerCase() === "true") return undefined;
  if (kind === "console") return new (await import("@opentelemetry/sdk-trace-base")).ConsoleSpanExporter();
  if (kind !== "otlp") throw new UsageError(`OTEL_TRACES_EXPORTER is "${kind}", but it must be otlp, console or none.`);
  const protocol = env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL || env.OTEL_EXPORTER_OTLP_PROTOCOL || "http/protobuf";
  const load = Object.hasOwn(OTLP, protocol) && OTLP[protocol];
  if (!load)
    throw new UsageError(`The OTLP protocol is "${protocol}", but it must be ${Object.keys(OTLP).join(", ")}.`);
  return new (await load()).OTLPTraceExporter();
}

/** Sends a span for each build and each attempt at a step that this process sees end, if the settings ask for traces. */
export async function startTracing({ version, logger, atEnd }: ServiceProcess, builds: Builds): Promise<void> {
  const exporter = await chosenExporter();
  if (!exporter) return;
  const { BasicTracerProvider, BatchSpanProcessor } = await import("@opentelemetry/sdk-trace-base");
  const { defaultResource, detectResources, envDetector, resourceFromAttributes } = await import(
    "@opentelemetry/resources"
  );
  const provider = new BasicTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ "service.name": "nisaba", "service.version": version }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(exporter)],
    idGenerator: {
      generateTraceId: () => reserved.traceId ?? randomBytes(16).toString("hex"),
      generateSpanId: () => reserved.spanId ?? randomBytes(8).toString("hex"),
    },
  });
  trace.setGlobalTracerProvider(provider);
  const warn = (reason: string): void => logger.warn({ reason: reason.slice(0, 500) }, "traces were not sent");
  diag.setLogger({ error: warn, warn, info: warn, debug: warn, verbose: warn }, DiagLogLevel.ERROR);
  const sending = new Set<Promise<unknown>>();
  atEnd(() => Promise.all(sending).then(() => provider.shutdown()));
  builds.changes.on("build", sendBuild).on("step", (id, detail) => {
    if (detail.attempts.at(-1)?.seconds === undefined) return;
    const sent = builds.stored(id).then((record) => record && sendStep(record, detail));
    const settled: Promise<unknown> = sent.catch(() => undefined).then(() => sending.delete(settled));
    sending.add(settled);
  });
}

function end(span: Span, failure: string | undefined, time: Date): void {
  if (failure) span.setStatus({ code: SpanStatusCode.ERROR, message: failure });
  span.end(time);
}

function sendBuild(record: BuildRecord): void {
  const { id, status, trigger, request, commit, createdAt, finishedAt, failure } = record;
  if (!record.trace || !finishedAt) return;
  const attributes = {
    "nisaba.build": id,
    "nisaba.status": status,
    "nisaba.trigger": trigger,
    "vcs.repository.url.full": request.source.kind === "git" ? request.source.url : undefined,
    "vcs.ref.head.name": request.source.ref,
    "vcs.ref.head.revision": commit?.commit,
  };
  const [, traceId, spanId] = record.trace.span.split("-");
  reserved = { traceId, spanId };
  const span = tracer().startSpan("build", { startTime: new Date(createdAt), attributes }, below(record.trace.parent));
  reserved = {};
  end(span, failure?.message, new Date(finishedAt));
}

function sendStep(record: BuildRecord, { step, attempts }: StepDetail): void {
  const attempt = attempts.at(-1);
  if (!record.trace || !attempt) return;
  const attributes = {
    "nisaba.build": record.id,
    "nisaba.book": step.book ?? undefined,
    "nisaba.attempt": step.attempts,
    "nisaba.cached": step.cached,
    "nisaba.runner": step.runner ?? undefined,
    "nisaba.worker": attempt.worker,
    "nisaba.work_seconds": step.workSeconds,
    "nisaba.check_seconds": step.checkSeconds,
    "nisaba.peak_memory_mb": step.peakMemoryMb,
  };
  const startTime = new Date(attempt.startedAt);
  const span = tracer().startSpan(step.name, { startTime, attributes }, below(record.trace.span));
  end(span, attempt.failure, new Date(startTime.getTime() + (attempt.seconds ?? 0) * 1000));
}
