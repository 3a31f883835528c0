import type { Static } from "@sinclair/typebox";
import { Type } from "@sinclair/typebox";
import { Ajv } from "ajv";
import { UsageError } from "../../support/errors.ts";
import type { Delivery } from "./forges.ts";
import { Hash, type Named, namesOf, Project, parse } from "./payload.ts";

const { Optional } = Type;
const Commit = Type.Object({
  id: Optional(Type.String()),
  timestamp: Optional(Type.String()),
  message: Optional(Type.String()),
});

/** The parts of the three forges' payloads that are read. */
const Payload = Type.Object({
  ref: Type.String({ pattern: "^refs/" }),
  after: Hash,
  before: Optional(Type.String()),
  checkout_sha: Optional(Hash),
  deleted: Optional(Type.Boolean()),
  forced: Optional(Type.Boolean()),
  head_commit: Optional(Commit),
  commits: Optional(Type.Array(Commit)),
  total_commits: Optional(Type.Number()),
  total_commits_count: Optional(Type.Number()),
  repository: Optional(Project),
  project: Optional(Project),
  sender: Optional(Project),
  user_username: Optional(Type.String()),
});
const isPayload = new Ajv().compile<Static<typeof Payload>>(Payload);

export interface Push extends Named {
  ref: string;
  /** Missing if the ref was deleted. */
  commit: string | undefined;
  date: string | undefined;
  follows: string[];
  /** Who pushed, and the first line of the commit's message. */
  by: string | undefined;
  reason: string | undefined;
}

const MAX_ANCESTORS = 100;
const isCommit = (hash: string | undefined): hash is string => /^(?!0+$)[0-9a-f]{40,64}$/.test(hash ?? "");

/** Gitea tells of a deleted branch only in an event of its own, with the short name. */
function asPush(payload: unknown): unknown {
  const { ref, ref_type: type } = (payload ?? {}) as Record<string, unknown>;
  if (typeof ref !== "string" || (type !== "branch" && type !== "tag")) return payload;
  return {
    ...(payload as object),
    ref: ref.startsWith("refs/") ? ref : `refs/${type === "tag" ? "tags" : "heads"}/${ref}`,
    after: "0".repeat(40),
  };
}

export function readPush(delivery: Delivery): Push {
  const payload = asPush(parse(delivery));
  if (!isPayload(payload)) {
    const { instancePath = "", message } = isPayload.errors?.[0] ?? {};
    throw new UsageError(`The delivery is not a push: ${instancePath.slice(1) || "it"} ${message}.`);
  }
  const { ref, after, before, head_commit: head, commits = [] } = payload;
  // For an annotated tag `after` is the tag object, and the commit is named elsewhere.
  const peeled = ref.startsWith("refs/tags/") && [payload.checkout_sha, head?.id].find(isCommit);
  const commit = isCommit(after) && !payload.deleted ? peeled || after : undefined;
  // Only GitHub says that a push was forced. The others show a push back to an earlier commit as one of no commits.
  const rewound = payload.forced || (payload.total_commits_count ?? payload.total_commits) === 0;
  const earlier = [rewound ? undefined : before, ...commits.map(({ id }) => id)];
  const described = [head, ...commits].find((one) => one?.id === commit);
  return {
    ref,
    commit,
    date: described?.timestamp?.slice(0, 40),
    by: [payload.sender?.login, payload.user_username].find((name) => typeof name === "string")?.slice(0, 100),
    reason: described?.message?.split("\n")[0]?.slice(0, 200),
    follows: earlier
      .filter(isCommit)
      .filter((hash) => hash !== commit)
      .slice(0, MAX_ANCESTORS),
    ...namesOf({ ...payload.repository, ...payload.project }),
  };
}
