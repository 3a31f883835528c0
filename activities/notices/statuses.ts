import type { Audience, Forge } from "../../schemas/build.ts";
import type { Notice } from "../../schemas/jobs.ts";

export interface Outgoing {
  url: string;
  headers: Record<string, string>;
  body: string;
}

const STATES: Record<Forge, Record<Notice["status"], string>> = {
  github: { running: "pending", completed: "success", failed: "failure", cancelled: "error" },
  gitea: { running: "pending", completed: "success", failed: "failure", cancelled: "error" },
  gitlab: { running: "running", completed: "success", failed: "failed", cancelled: "canceled" },
};
const CONTEXT = "nisaba";
/** GitHub's limit. */
const LONGEST_DESCRIPTION = 140;

function describe({ status, failure, supersededBy }: Notice): string {
  const cancelled = supersededBy ? "A newer push superseded this build." : "The build was cancelled.";
  const text = { running: "Building.", completed: "The books were built.", failed: failure?.message, cancelled }[
    status
  ];
  // GitHub refuses characters of four bytes.
  const plain = (text ?? "").replace(/[\u{10000}-\u{10ffff}]/gu, "?").replace(/\s+/g, " ");
  return plain.length > LONGEST_DESCRIPTION ? `${plain.slice(0, LONGEST_DESCRIPTION - 1)}…` : plain;
}

/** The request that sets a commit's status at its forge. */
export function statusRequest(notice: Notice, { link, status }: Audience, token: string): Outgoing | undefined {
  const { commit, ref } = notice.request.source;
  if (!status || !commit) return undefined;
  const { forge, apiUrl, repository } = status;
  const machinery = forge !== "gitlab" && notice.status === "failed" && notice.failure?.kind === "machinery";
  const common = {
    state: machinery ? "error" : STATES[forge][notice.status],
    description: describe(notice),
    target_url: `${link}/ui/builds/${notice.id}`,
  };
  // A token for git may be written `USER:TOKEN`.
  const bare = token.slice(token.indexOf(":") + 1);
  if (forge === "gitlab") {
    return {
      url: `${apiUrl}/projects/${encodeURIComponent(repository)}/statuses/${commit}`,
      headers: { "private-token": bare },
      body: JSON.stringify({ ...common, name: CONTEXT, ref: ref?.replace(/^refs\/(heads|tags)\//, "") }),
    };
  }
  return {
    url: `${apiUrl}/repos/${repository.split("/").map(encodeURIComponent).join("/")}/statuses/${commit}`,
    headers: { authorization: `${forge === "github" ? "Bearer" : "token"} ${bare}` },
    body: JSON.stringify({ ...common, context: CONTEXT }),
  };
}
