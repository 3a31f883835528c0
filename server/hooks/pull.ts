import { type Static, Type } from "@sinclair/typebox";
import { Ajv, type ValidateFunction } from "ajv";
import type { Forge } from "../../schemas/build.ts";
import { Count } from "../../schemas/config-parts.ts";
import { UsageError } from "../../support/errors.ts";
import type { Delivery } from "./forges.ts";
import { Hash, type Named, namesOf, Project, parse } from "./payload.ts";

const { Optional } = Type;
const Side = Type.Object({ ref: Type.String(), sha: Optional(Type.String()), repo: Optional(Project) });

/** The parts of GitHub's and Gitea's payloads that are read. */
const PullPayload = Type.Object({
  action: Type.String(),
  pull_request: Type.Object({
    number: Count,
    state: Type.String(),
    title: Optional(Type.String()),
    updated_at: Type.String(),
    head: Side,
    base: Side,
  }),
  changes: Optional(Project),
  repository: Project,
  sender: Optional(Project),
});

/** And of GitLab's. */
const MergePayload = Type.Object({
  object_attributes: Type.Object({
    iid: Count,
    action: Optional(Type.String()),
    state: Type.String(),
    title: Optional(Type.String()),
    updated_at: Type.String(),
    oldrev: Optional(Type.String()),
    target_branch: Type.String(),
    source_project_id: Optional(Type.Integer()),
    target_project_id: Type.Integer(),
    last_commit: Optional(Type.Object({ id: Type.String() })),
  }),
  changes: Optional(Project),
  project: Project,
  user: Optional(Project),
});

const ajv = new Ajv();
const isPull = ajv.compile<Static<typeof PullPayload>>(PullPayload);
const isMerge = ajv.compile<Static<typeof MergePayload>>(MergePayload);
const isHash = ajv.compile<string>(Hash);

export interface PullEvent extends Named {
  /** `other` is a change that leaves the books as they are, such as a new label. */
  action: "open" | "push" | "close" | "other";
  number: number;
  /** Under this name the repository that is asked has the request's commits, also those of a fork. */
  ref: string;
  commit: string;
  target: string;
  fork: boolean;
  updatedAt: string;
  by: string | undefined;
  title: string | undefined;
}

export function readPullEvent(forge: Forge, delivery: Delivery): PullEvent {
  const payload = parse(delivery);
  const event = forge === "gitlab" ? ofGitlab(checked(isMerge, payload)) : ofGithub(checked(isPull, payload));
  const time = new Date(event.updatedAt);
  if (Number.isNaN(time.getTime())) throw new UsageError("The delivery is not a pull request: updated_at is no time.");
  if (["open", "push"].includes(event.action) && !isHash(event.commit))
    throw new UsageError("The delivery is not a pull request: it names no commit.");
  return { ...event, updatedAt: time.toISOString(), by: event.by?.slice(0, 100), title: event.title?.slice(0, 200) };
}

function checked<Payload>(isValid: ValidateFunction<Payload>, payload: unknown): Payload {
  if (isValid(payload)) return payload;
  const { instancePath = "", message } = isValid.errors?.[0] ?? {};
  throw new UsageError(`The delivery is not a pull request: ${instancePath.slice(1) || "it"} ${message}.`);
}

function actionOf(is: Record<"open" | "opening" | "closing" | "pushed", boolean>): PullEvent["action"] {
  if (is.closing) return "close";
  return !is.open ? "other" : is.opening ? "open" : is.pushed ? "push" : "other";
}

function ofGithub({ action, pull_request, changes, repository, sender }: Static<typeof PullPayload>): PullEvent {
  const { number, state, title, updated_at: updatedAt, head, base } = pull_request;
  const isRetargeted = action === "edited" && Boolean(changes?.base ?? changes?.ref);
  return {
    ...namesOf(repository),
    action: actionOf({
      open: state === "open",
      opening: action === "opened" || action === "reopened",
      closing: action === "closed",
      pushed: action === "synchronize" || action === "synchronized" || isRetargeted,
    }),
    number,
    ref: `refs/pull/${number}/head`,
    commit: head.sha ?? "",
    target: base.ref,
    // A fork that was deleted has no repository. In Gitea, anyone who can read may push a request that has no branch.
    fork: head.repo?.id === undefined || head.repo.id !== base.repo?.id || head.ref.startsWith("refs/pull/"),
    updatedAt,
    by: typeof sender?.login === "string" ? sender.login : undefined,
    title,
  };
}

function ofGitlab({ object_attributes: request, changes, project, user }: Static<typeof MergePayload>): PullEvent {
  const { iid: number, action, state, title, updated_at: updatedAt, oldrev, target_branch: target } = request;
  return {
    ...namesOf(project),
    action: actionOf({
      open: state === "opened" && request.last_commit !== undefined,
      opening: action === "open" || action === "reopen",
      closing: action === "close" || action === "merge",
      pushed: action === "update" && Boolean(oldrev ?? changes?.target_branch),
    }),
    number,
    ref: `refs/merge-requests/${number}/head`,
    commit: request.last_commit?.id ?? "",
    target,
    fork: request.source_project_id !== request.target_project_id,
    updatedAt,
    by: typeof user?.username === "string" ? user.username : undefined,
    title,
  };
}
