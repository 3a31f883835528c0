import { text } from "node:stream/consumers";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { checkAddress, findBuild, startBuild } from "../../builds/actions.ts";
import { artifactsOf } from "../../builds/artifacts.ts";
import { readLogs } from "../../builds/logs.ts";
import { activeIds } from "../../builds/sweeper.ts";
import { UsageError } from "../../support/errors.ts";
import { baseUrl } from "../http/access.ts";
import { HttpError } from "../http/errors.ts";
import { formOf, takeRawBodies } from "../http/forms.ts";
import type { Service } from "../service.ts";
import { storeUpload } from "../uploads/index.ts";
import { sourceAt } from "./content.ts";
import { errorOf, jobStatus } from "./status.ts";
import { jobTypes, readJobType } from "./types.ts";

const LOG_CHARACTERS = 100_000;

async function submit(service: Service, request: FastifyRequest): Promise<string> {
  const form = await formOf(request);
  const type = form.text("job-type");
  const { formats, notes } = readJobType(type, service.steps);
  const [url, body, callbackUrl] = [form.text("content-url"), form.bytes("content-body"), form.text("callback-url")];
  if (Boolean(url) === Boolean(body)) throw new UsageError("Give exactly one of content-url and content-body.");
  if (callbackUrl) await checkAddress(service, callbackUrl, "callback-url");
  const [collection, version, site = ""] = ["id", "version", "url"].map((name) => form.text(name)?.slice(0, 200));
  const host = (URL.canParse(site) && new URL(site).host) || site;
  if (collection)
    notes.push(`It is for the collection ${[collection, version, host && `of ${host}`].filter(Boolean).join(" ")}.`);
  const source = body ? await storeUpload(service, body, collection ?? "upload") : await sourceAt(service, url ?? "");
  const link = baseUrl(service.settings, request);
  const requester = { trigger: "job", caller: request.caller.name, link, job: { type: type ?? "", notes } };
  return `${link}/status/${await startBuild(service, { source }, { formats, callbackUrl }, requester)}`;
}

/** The API of the older job service, whose clients must keep working. */
export function jobRoutes(scope: FastifyInstance, service: Service): void {
  const { store, settings } = service;
  takeRawBodies(scope);

  scope.get("/", { config: { access: "anyone" } }, async (request, reply) =>
    request.headers["sec-fetch-dest"] === "document" ? reply.redirect("/ui") : jobTypes(service.steps),
  );

  scope.post("/", { bodyLimit: settings.limits.uploadMb * 2 ** 20 }, async (request, reply) => {
    const statusUrl = await submit(service, request);
    return reply.code(202).header("location", statusUrl).type("text/plain; charset=utf-8").send(statusUrl);
  });

  scope.get<{ Params: { id: string } }>("/status/:id", async (request, reply) => {
    const record = await findBuild(service, request.params.id);
    if (record.status === "running") return reply.code(202).send(jobStatus(record));
    if (record.status !== "completed") {
      const log = (await text(readLogs(store.builds, record.id, {}))).slice(-LOG_CHARACTERS);
      return reply.code(500).send({ ...jobStatus(record), error: errorOf(record), log });
    }
    const format = record.job && readJobType(record.job.type, service.steps).format;
    const artifacts = await artifactsOf(service, record, baseUrl(settings, request));
    const results = artifacts.filter((one) => !format || one.format === format).map(({ url }) => url);
    return { ...jobStatus(record, results), results };
  });

  scope.get("/status", { config: { access: "anyone" } }, async (request) => {
    if (!request.caller.name) throw new HttpError(404, "Not found.");
    const records = await Promise.all((await activeIds(store.objects)).map((id) => store.builds.find(id)));
    const running = records.filter((record) => record !== undefined).filter(({ status }) => status === "running");
    return Object.fromEntries(
      running.map((record) => {
        const status = jobStatus(record);
        return [record.id, { ...status, messages: status.messages.slice(-1) }];
      }),
    );
  });
}
