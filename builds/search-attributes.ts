import type { Client, Connection } from "@temporalio/client";
import { defineSearchAttributeKey, type SearchAttributePair } from "@temporalio/common";
import type { BuildRecord } from "../schemas/build.ts";
import { codeOf } from "../support/errors.ts";
import { shortRef } from "./repositories.ts";
import { within } from "./temporal.ts";

const VALUES: Record<string, (record: BuildRecord) => string | undefined> = {
  NisabaRepository: ({ request: { source } }) => (source.kind === "git" ? source.url : source.name),
  NisabaRef: ({ request: { source } }) => source.ref && shortRef(source.ref),
  NisabaCommit: ({ request: { source } }) => source.commit,
  NisabaTrigger: ({ trigger }) => trigger,
};
const KEYWORD = 2;
const GRPC = { invalidArgument: 3, deadlineExceeded: 4, notFound: 5, unavailable: 14 };

export function attributesOf(record: BuildRecord): SearchAttributePair[] {
  return Object.entries(VALUES).flatMap(([name, read]) => {
    const value = read(record)?.slice(0, 250);
    return value ? { key: defineSearchAttributeKey(name, "KEYWORD"), value } : [];
  });
}

export function isInvalidArgument(error: unknown): boolean {
  return error instanceof Error && codeOf(error.cause) === GRPC.invalidArgument;
}

/** Says whether builds should carry the attributes. It throws only while Temporal or its namespace is not there. */
export async function registerAttributes(client: Client): Promise<boolean> {
  const { operatorService } = client.connection as Connection;
  const { namespace } = client.options;
  try {
    await within(client, 20, async () => {
      const { customAttributes } = await operatorService.listSearchAttributes({ namespace });
      const missing = Object.keys(VALUES).filter((name) => !(name in customAttributes));
      const searchAttributes = Object.fromEntries(missing.map((name) => [name, KEYWORD]));
      if (missing.length > 0) await operatorService.addSearchAttributes({ namespace, searchAttributes });
    });
    return true;
  } catch (error) {
    const code = Number(codeOf(error));
    if ([GRPC.unavailable, GRPC.deadlineExceeded, GRPC.notFound].includes(code)) throw error;
    // A hosted Temporal lets only its administrators see or add them, so each build tries, and does without if need be.
    return code !== GRPC.invalidArgument;
  }
}
