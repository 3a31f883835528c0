import { json } from "node:stream/consumers";
import { Busboy } from "@fastify/busboy";
import type { TestContext } from "vitest";
import { listen } from "./http.ts";

export const ANCILLARY_SECRET = "planted ancillary/secret&4711";

const TYPE = {
  id: "type-1",
  fields: ["name", "description", "publicationState", "other"].map((name) => ({ name, id: `id-${name}` })),
  formats: [{ label: "HTML", id: "id-html", fields: [{ name: "folder", id: "id-folder" }] }],
};

/** OpenStax's ancillary service and its bucket, on loopback, as enki's client and its tests describe them. */
export async function ancillaryService(context: TestContext) {
  const bucket = new Map<string, { type: string; bytes: Buffer }>();
  const ancillaries = new Map<string, object>();
  /** Statuses that the next requests get in place of their answers. */
  const faults: number[] = [];

  /** As S3 does, it reads the fields that come before the file. */
  const store = (request) =>
    new Promise<number>((resolve) => {
      const fields: Record<string, string> = {};
      const form = new Busboy({ headers: request.headers });
      form.on("field", (name, value) => Object.assign(fields, { [name]: value }));
      form.on("file", async (name, stream, _file, _encoding, type) => {
        const { key, policy } = fields;
        bucket.set(key, { type, bytes: Buffer.concat(await stream.toArray()) });
        resolve(name === "file" && policy === "signed" ? 204 : 403);
      });
      request.pipe(form);
    });

  const answer = async (request): Promise<[number, unknown?]> => {
    const { pathname, searchParams } = new URL(request.url, url);
    const [, kind, id, compiled] = /^\/api\/v0\/([^/]+)\/([^/]+)(\/compiled)?$/.exec(pathname) ?? [];
    if (faults.length > 0) return [faults.shift(), { asked: request.url }];
    const isPublic = pathname === "/bucket" || Boolean(compiled);
    if (searchParams.get("sharedSecret") !== (isPublic ? null : ANCILLARY_SECRET)) return [401, { asked: request.url }];
    if (pathname === "/bucket") return [await store(request)];
    if (kind === "ancillary-types" && id === TYPE.id) return [200, TYPE];
    if (id === "authorize-upload")
      return [200, { url: `${url}/bucket`, payload: { key: `up/$\{filename}`, policy: "signed" } }];
    if (compiled) return ancillaries.has(id) ? [200, { defaultFormat: { url: `/view/${id}` } }] : [404];
    if (kind !== "ancillaries" || request.method !== "POST") return [404];
    const [before, body] = [ancillaries.get(id), await json(request)];
    ancillaries.set(id, body);
    return [JSON.stringify(before) === JSON.stringify(body) ? 200 : 201, {}];
  };

  const url = await listen(context, async (request, response) => {
    const [status, body] = await answer(request);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  return { url, bucket, ancillaries, faults, settings: { url, type: TYPE.id, htmlFormatLabel: "HTML" } };
}
