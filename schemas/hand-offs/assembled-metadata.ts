import { type Static, Type } from "@sinclair/typebox";
import { Abstract, AUTHORED_ID, Revised } from "../web.ts";

/** `SLUG.assembled-metadata.json`: each page as `UUID@`. */
export const schema = Type.Record(
  Type.String({ pattern: AUTHORED_ID }),
  Type.Object({ abstract: Abstract, revised: Revised }),
  { additionalProperties: false },
);
export type AssembledMetadata = Static<typeof schema>;
