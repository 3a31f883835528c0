import { type Static, Type } from "@sinclair/typebox";

/** For each book's slug, the files of the pages that assembling it does not read. */
export const schema = Type.Record(Type.String(), Type.Array(Type.String()));

export type UnreadPages = Static<typeof schema>;
