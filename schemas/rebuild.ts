import { type Static, Type } from "@sinclair/typebox";
import { oneOf } from "./build.ts";
import type { BuildJob } from "./jobs.ts";

const { Optional } = Type;

export const RebuildRequest = Type.Object(
  {
    place: Optional(Type.String({ maxLength: 2000, description: "Only this place. The default is all but previews." })),
    atOnce: Optional(Type.Integer({ minimum: 1, maximum: 50, description: "Builds at one time. The default is 4." })),
  },
  { title: "RebuildRequest", additionalProperties: false },
);
export type RebuildRequest = Static<typeof RebuildRequest>;

/** The books of one repository that are live in one place, at one commit and in the same formats. */
export const RebuildItem = Type.Object(
  {
    repository: Type.String(),
    place: Type.String(),
    books: Type.Array(Type.String()),
    commit: Type.String(),
    status: oneOf("waiting", "running", "completed", "failed", "skipped"),
    build: Optional(Type.String()),
    note: Optional(Type.String({ description: "Why it failed or was skipped, or what is left to do." })),
  },
  { title: "RebuildItem" },
);
export type RebuildItem = Static<typeof RebuildItem>;

export const Rebuild = Type.Object(
  {
    formatVersion: Type.Integer(),
    id: Type.String(),
    status: oneOf("running", "stopped", "completed", "failed"),
    by: Type.String(),
    atOnce: Type.Integer(),
    createdAt: Type.String(),
    finishedAt: Optional(Type.String()),
    items: Type.Array(RebuildItem),
  },
  { title: "Rebuild" },
);
export type Rebuild = Static<typeof Rebuild>;

/** The argument of the workflow `rebuild`. Histories hold these, so add only optional fields. */
export interface RebuildOrder extends Pick<Rebuild, "id" | "by" | "atOnce"> {
  place?: string;
  /** Whether the items that failed get another try. */
  resumes?: boolean;
}

export interface RebuildActivities {
  /** Writes down what is to be built, unless that has been done. */
  openRebuild(order: RebuildOrder): Promise<void>;
  /** Notes how the builds that are no longer `running` have ended, and gives up to `room` more. */
  advanceRebuild(running: string[], room: number): Promise<BuildJob[]>;
  closeRebuild(): Promise<void>;
}

/** How many items have each status. */
export function tally({ items }: Rebuild): Record<RebuildItem["status"], number> {
  const counts = { completed: 0, failed: 0, skipped: 0, running: 0, waiting: 0 };
  for (const { status } of items) counts[status]++;
  return counts;
}
