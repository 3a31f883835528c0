import type { TObject, TSchema } from "@sinclair/typebox";
import type { FastifyReply, FastifyRequest } from "fastify";
import manifest from "../../package.json" with { type: "json" };
import { Refusal } from "../../schemas/api.ts";

/** What the OpenAPI document says of a route. Requests are checked against the same schemas. */
export interface Operation {
  id: string;
  method: "GET" | "POST";
  /** With `:name` for a parameter, and `*` for a path. */
  url: string;
  summary: string;
  query?: TObject;
  /** A schema for JSON, or else a media type. */
  body?: TObject | string;
  status?: 200 | 202;
  reply: TSchema | string;
}

export type Request<Query = unknown, Body = unknown> = FastifyRequest<{
  Params: Record<"id" | "step" | "name" | "book" | "*", string>;
  Querystring: Query;
  Body: Body;
}>;

export interface Route extends Operation {
  handle(request: Request<never, never>, reply: FastifyReply): Promise<unknown>;
}

/** Moves each schema that has a title into `named`, and refers to it there. */
function hoist(value: unknown, named: Record<string, unknown>): unknown {
  if (Array.isArray(value)) return value.map((item) => hoist(item, named));
  if (typeof value !== "object" || value === null) return value;
  const copy = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, hoist(item, named)]));
  if (typeof copy.title !== "string") return copy;
  named[copy.title] = copy;
  return { $ref: `#/components/schemas/${copy.title}` };
}

export function openApi(operations: readonly Operation[], server: string): object {
  const schemas: Record<string, unknown> = {};
  const content = (shape: TSchema | string): object =>
    typeof shape === "string" ? { [shape]: {} } : { "application/json": { schema: hoist(shape, schemas) } };
  const paths: Record<string, Record<string, object>> = {};
  for (const { id, method, url, summary, query, body, status = 200, reply } of operations) {
    const path = url.replace("*", ":path").replace(/:(\w+)/g, "{$1}");
    const parameters = [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
        name,
        in: "path",
        required: true,
        schema: { type: "string" },
      })),
      ...Object.entries(query?.properties ?? {}).map(([name, schema]) => ({
        name,
        in: "query",
        description: schema.description,
        schema,
      })),
    ];
    const responses = {
      [status]: { description: status === 202 ? "Accepted." : "Done.", content: content(reply) },
      default: { description: "A refusal, or a failure.", content: content(Refusal) },
    };
    const requestBody = body && {
      required: typeof body === "string" || Boolean(body.required?.length),
      content: content(body),
    };
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: { operationId: id, summary, parameters, requestBody, responses },
    };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Nisaba",
      version: manifest.version,
      description: "Starts, watches and retries builds of textbooks.",
    },
    servers: [{ url: server }],
    security: [{ key: [] }, {}],
    paths,
    components: {
      schemas,
      securitySchemes: { key: { type: "http", scheme: "bearer", description: "An API key of the config." } },
    },
  };
}
