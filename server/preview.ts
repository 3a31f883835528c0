import type { FastifyInstance } from "fastify";
import { asAttachment, sendFile } from "./http/downloads.ts";
import { HttpError } from "./http/errors.ts";
import { sameSecret } from "./http/keys.ts";
import type { Service } from "./service.ts";

/**
 * A book may hold scripts. The sandbox gives its pages an origin of their own, so the dashboard is another site to
 * them. Their fonts and modules then count as foreign too, which is why any origin may read these files.
 */
const SANDBOX = {
  "content-security-policy": "sandbox allow-scripts allow-popups allow-downloads allow-forms allow-modals",
  "access-control-allow-origin": "*",
  "referrer-policy": "no-referrer",
  "cache-control": "private, max-age=3600",
  "x-robots-tag": "noindex",
};

export function previewRoutes(app: FastifyInstance, { store }: Service): void {
  app.get<{ Params: Record<"id" | "digest" | "*", string> }>(
    "/preview/:id/:digest/*",
    { config: { access: "anyone" } },
    async ({ params }, reply) => {
      const steps = (await store.builds.find(params.id))?.steps ?? [];
      if (!steps.some(({ name, output }) => name === "site" && output && sameSecret(params.digest, output)))
        throw new HttpError(404, "There is no such preview.");
      const tree = await store.artifacts.tree(params.digest);
      // A browser's PDF viewer does not run in a sandbox.
      const [, download] = /\/downloads\/([^/]+)$/.exec(params["*"]) ?? [];
      if (download) asAttachment(reply, download);
      return sendFile(reply.headers(SANDBOX), store.artifacts, tree, params["*"].replace(/\/$/, "/index.html"));
    },
  );
}
