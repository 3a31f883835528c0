import { type Static, Type } from "@sinclair/typebox";
import { Abstract, AUTHORED_ID, BookMetadata, Revised, VERSIONED_ID } from "../web.ts";

const Page = Type.Object({ abstract: Abstract, revised: Revised });

export type BakedMetadata = Record<string, Static<typeof Page> | BookMetadata>;

/** `SLUG.baked-metadata.json`: each of the author's pages as `UUID@`, and the book as `UUID@VERSION`. */
export const schema = Type.Unsafe<BakedMetadata>({
  type: "object",
  patternProperties: { [AUTHORED_ID]: Page, [VERSIONED_ID]: BookMetadata },
  additionalProperties: false,
});
