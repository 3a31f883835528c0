import type { Audience, Forge } from "../../schemas/build.ts";
import type { Notice } from "../../schemas/jobs.ts";
import { repositoryApi } from "./forge.ts";
import type { Outgoing } from "./sending.ts";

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
export function statusRequest(notice: Notice, { link, status, pull }: Audience, token: string): Outgoing | undefined {
  const { commit, ref } = notice.request.source;
  if (!status || !commit) return undefined;
  const { forge } = status;
  const machinery = forge !== "gitlab" && notice.status === "failed" && notice.failure?.kind === "machinery";
  const common = {
    state: machinery ? "error" : STATES[forge][notice.status],
    description: describe(notice),
    target_url: `${link}/ui/builds/${notice.id}`,
  };
  // A branch that has a request is built twice, and each build has its own status.
  const context = pull ? `${CONTEXT}/pull-request` : CONTEXT;
  const named = forge === "gitlab" ? { name: context, ref: ref?.replace(/^refs\/(heads|tags)\//, "") } : { context };
  const { url, headers } = repositoryApi(status, token);
  return { url: `${url}/statuses/${commit}`, headers, body: JSON.stringify({ ...common, ...named }) };
}
