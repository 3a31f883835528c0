import { setTimeout } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import type { TemporalProbe } from "../builds/temporal.ts";
import type { Store } from "../store/index.ts";
import type { Metrics } from "./metrics.ts";

export interface Operations {
  store: Store;
  probe: TemporalProbe;
  metrics: Metrics;
  /** Aborted when the process has been told to stop. */
  draining: AbortSignal;
}

const STORE_PATIENCE_MS = 3000;

/** For probes and scrapers, on a server and a worker alike. They need no key, and name no build or repository. */
export function operationRoutes(app: FastifyInstance, { store, probe, metrics, draining }: Operations): void {
  const config = { access: "probe" } as const;

  app.get("/healthz", { config }, async () => ({ status: "ok" }));

  app.get("/readyz", { config }, async (_request, reply) => {
    const stored = store.objects.get("format.json").then(Boolean, () => false);
    const [temporal, answers] = await Promise.all([
      probe.isUp(),
      Promise.race([stored, setTimeout(STORE_PATIENCE_MS, false, { ref: false })]),
    ]);
    const ready = temporal && answers && !draining.aborted;
    return reply.code(ready ? 200 : 503).send({ ready, temporal, store: answers, draining: draining.aborted });
  });

  app.get("/metrics", { config }, async (_request, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
}
