import { setTimeout } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import type { TemporalProbe } from "../builds/temporal.ts";
import type { Store } from "../store/index.ts";
import type { Metrics } from "./metrics.ts";

export interface Operations {
  store: Store;
  probe: TemporalProbe;
  metrics: Metrics;
  /** Why the worker of this process takes no steps, if it takes none. */
  health: { problem: string | undefined };
  /** Aborted when the process has been told to stop. */
  draining: AbortSignal;
}

const STORE_PATIENCE_MS = 3000;

/** For probes and scrapers, on a server and a worker alike. They need no key, and name no build or repository. */
export function operationRoutes(app: FastifyInstance, { store, probe, metrics, health, draining }: Operations): void {
  const config = { access: "probe" } as const;

  app.get("/healthz", { config }, async () => ({ status: "ok" }));

  function storeAnswers(): Promise<boolean> {
    const stored = store.objects.get("format.json").then(Boolean, () => false);
    return Promise.race([stored, setTimeout(STORE_PATIENCE_MS, false, { ref: false })]);
  }

  app.get("/readyz", { config }, async (_request, reply) => {
    const [temporal, answers] = await Promise.all([probe.isUp(), storeAnswers()]);
    const causes = [!temporal && probe.problem, !answers && "The store does not answer.", health.problem];
    const problems = causes.filter(Boolean);
    const ready = problems.length === 0 && !draining.aborted;
    return reply
      .code(ready ? 200 : 503)
      .send({ ready, temporal, store: answers, draining: draining.aborted, problems });
  });

  app.get("/metrics", { config }, async (_request, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
}
