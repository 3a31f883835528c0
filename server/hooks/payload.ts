import { Type } from "@sinclair/typebox";
import { UsageError } from "../../support/errors.ts";
import { type Delivery, payloadOf } from "./forges.ts";

export const Hash = Type.String({ pattern: "^([0-9a-f]{40}|[0-9a-f]{64})$" });
export const Project = Type.Record(Type.String(), Type.Unknown());

export interface Named {
  defaultBranch: string | undefined;
  /** What the payload calls the repository. They only choose among those of the config. */
  names: string[];
  urls: string[];
}

export function parse(delivery: Delivery): unknown {
  try {
    return JSON.parse(payloadOf(delivery).toString(), (_key, value) => value ?? undefined);
  } catch {
    throw new UsageError("The delivery's body is not JSON.");
  }
}

export function namesOf(project: Record<string, unknown>): Named {
  const texts = (...keys: string[]): string[] =>
    keys.map((key) => project[key]).filter((value) => typeof value === "string");
  return {
    defaultBranch: texts("default_branch")[0],
    names: texts("full_name", "path_with_namespace"),
    urls: texts("clone_url", "ssh_url", "html_url", "git_http_url", "git_ssh_url", "web_url"),
  };
}
