import { Type } from "@sinclair/typebox";
import { readRebuild, resumeRebuild, startRebuild, stopRebuild } from "../../builds/rebuild/actions.ts";
import { Rebuild, RebuildRequest } from "../../schemas/rebuild.ts";
import type { Service } from "../service.ts";
import type { Request, Route } from "./openapi.ts";

export function rebuildRoutes(service: Service): Route[] {
  const post = { method: "POST", status: 202, reply: Rebuild } as const;
  const accepting =
    (act: (request: Request<unknown, RebuildRequest>) => Promise<Rebuild>): Route["handle"] =>
    async (request, reply) => {
      await service.dispatcher.requireTemporal();
      const rebuild = await act(request);
      return reply.code(202).send(rebuild);
    };
  return [
    {
      ...post,
      id: "startRebuild",
      url: "/api/rebuild",
      summary: "Build and publish every live book again",
      body: RebuildRequest,
      handle: accepting(({ body, caller }) => startRebuild(service, body, caller.name ?? "anonymous")),
    },
    {
      id: "getRebuild",
      method: "GET",
      url: "/api/rebuild",
      summary: "Read the progress of the last rebuild",
      reply: Rebuild,
      handle: () => readRebuild(service),
    },
    {
      ...post,
      id: "stopRebuild",
      url: "/api/rebuild/stop",
      summary: "Stop the rebuild, and keep its progress",
      handle: accepting(() => stopRebuild(service)),
    },
    {
      ...post,
      id: "resumeRebuild",
      url: "/api/rebuild/resume",
      summary: "Go on with the last rebuild, and try again what failed",
      body: Type.Object({ atOnce: RebuildRequest.properties.atOnce }, { additionalProperties: false }),
      handle: accepting(({ body }) => resumeRebuild(service, body)),
    },
  ];
}
