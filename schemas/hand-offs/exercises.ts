import { type Static, Type } from "@sinclair/typebox";
import { Pictures, Reply } from "../exercise.ts";

/** `exercises.json`: the service's replies by query, such as `nickname:NAME` or `tag:TAG`. Offline there are none. */
export const schema = Type.Record(
  Type.String({ pattern: "^(nickname|tag):" }),
  Type.Object({ url: Type.String(), reply: Reply, pictures: Pictures }),
  { additionalProperties: false },
);
export type FetchedExercises = Static<typeof schema>;
