import type { FastifyInstance } from "fastify";
import { getJson } from "../store/objects.ts";
import { isOfClosedPull } from "../store/pulls.ts";
import { serviceFile } from "../store/service-files.ts";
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

const REPORT = {
  "content-security-policy": "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'",
  "referrer-policy": "no-referrer",
  "x-robots-tag": "noindex",
};

export function previewRoutes(app: FastifyInstance, { store }: Service): void {
  async function requirePreview({ id, digest }: Record<"id" | "digest", string>): Promise<void> {
    const record = await store.builds.find(id);
    if (!record?.steps.some(({ name, output }) => name === "site" && output && sameSecret(digest, output)))
      throw new HttpError(404, "There is no such preview.");
    if (await isOfClosedPull(store.objects, record))
      throw new HttpError(410, "The pull request is closed, and its preview has been removed.");
  }

  app.get<{ Params: Record<"id" | "digest", string> }>(
    "/changes/:id/:digest",
    { config: { access: "anyone" } },
    async ({ params }, reply) => {
      await requirePreview(params);
      const report = await getJson<{ html: string }>(store.objects, serviceFile(params.id, "report.json"));
      if (!report) throw new HttpError(404, "This build has not been compared with another.");
      return reply.headers(REPORT).type("text/html; charset=utf-8").send(report.html);
    },
  );

  app.get<{ Params: Record<"id" | "digest" | "*", string> }>(
    "/preview/:id/:digest/*",
    { config: { access: "anyone" } },
    async ({ params }, reply) => {
      await requirePreview(params);
      const tree = await store.artifacts.tree(params.digest);
      // A browser's PDF viewer does not run in a sandbox.
      const [, download] = /\/downloads\/([^/]+)$/.exec(params["*"]) ?? [];
      if (download) asAttachment(reply, download);
      return sendFile(reply.headers(SANDBOX), store.artifacts, tree, params["*"].replace(/\/$/, "/index.html"));
    },
  );
}
