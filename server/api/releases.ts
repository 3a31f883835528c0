import { Type } from "@sinclair/typebox";
import { changeRelease, listReleases, releaseOf } from "../../builds/releases.ts";
import { Outcome, RELEASE_ACTIONS, type ReleaseAction, ReleaseList, ReleaseRequest } from "../../schemas/release.ts";
import { locate } from "../../support/sources.ts";
import { HttpError } from "../http/errors.ts";
import type { Service } from "../service.ts";
import type { Request, Route } from "./openapi.ts";

/** Below the minute after which most proxies give up. */
export const PATIENCE_MS = 50_000;

const texts = (...names: string[]) =>
  Type.Object(Object.fromEntries(names.map((name) => [name, Type.Optional(Type.String())])), {
    additionalProperties: false,
  });

const CorgiItem = Type.Object(
  Object.fromEntries(
    ["repository_name", "commit_sha", "uuid", "slug", "code_version", "consumer", "created_at", "committed_at"].map(
      (name) => [name, Type.String()],
    ),
  ),
  { title: "ApprovedBook" },
);

/** The live books, as CORGI lists approved ones for OpenStax's reader. */
async function corgiList(service: Service, query: Record<string, string | undefined>): Promise<object[]> {
  const { place, consumer = "REX", repo_name, version, code_version } = query;
  const items = (await listReleases(service, { place })).flatMap((state) => {
    const release = releaseOf(state, state.live);
    if (!release?.uuid || (!place && (service.places.at(state.place)?.preview || release.archive?.preview))) return [];
    const created = state.history.findLast((event) => event.release === release.id)?.time;
    return {
      repository_name: locate(release.repository ?? "")
        .path.split("/")
        .at(-1),
      commit_sha: release.revision.commit,
      uuid: release.uuid,
      slug: release.book,
      code_version: release.archive?.codeVersion ?? "",
      consumer: "REX",
      created_at: created,
      committed_at: release.revision.date ?? release.revision.askedAt,
    };
  });
  const wanted = items.filter(
    (item) =>
      [item.consumer, "ANY"].includes(consumer) &&
      item.repository_name === (repo_name ?? item.repository_name) &&
      item.commit_sha.startsWith(version ?? "") &&
      item.code_version <= (code_version ?? item.code_version),
  );
  return [...new Map(wanted.map((item) => [`${item.uuid} ${item.commit_sha}`, item])).values()];
}

export function releaseRoutes(service: Service): Route[] {
  type Query = Record<string, string | undefined>;
  return [
    {
      id: "listReleases",
      method: "GET",
      url: "/api/releases",
      summary: "List what is live in each place, what waits, and the history",
      query: texts("place", "book"),
      reply: ReleaseList,
      handle: async ({ query }: Request<Query>) => ({ books: await listReleases(service, query) }),
    },
    {
      id: "listApproved",
      method: "GET",
      url: "/api/abl",
      summary: "List the live books in the form of CORGI's approved book list",
      query: texts("place", "consumer", "repo_name", "version", "code_version"),
      reply: Type.Array(CorgiItem),
      handle: ({ query }: Request<Query>) => corgiList(service, query),
    },
    ...(Object.keys(RELEASE_ACTIONS) as ReleaseAction[]).map(
      (action): Route => ({
        id: `${action}Release`,
        method: "POST",
        url: `/api/releases/:book/${action}`,
        summary: RELEASE_ACTIONS[action],
        body: ReleaseRequest,
        reply: Outcome,
        async handle({ params, body, caller }: Request<unknown, ReleaseRequest>, reply) {
          await service.dispatcher.requireTemporal();
          const asked = { by: caller.name ?? "anonymous", patienceMs: PATIENCE_MS };
          const outcome = await changeRelease(service, action, params.book, body, asked);
          if (outcome.status === "failed") throw new HttpError(502, outcome.message);
          return reply.code(outcome.status === "pending" ? 202 : 200).send(outcome);
        },
      }),
    ),
  ];
}
