import { type Static, Type } from "@sinclair/typebox";

/** For each book's slug, files that its steps do not read, such as the pages of other books. */
export const schema = Type.Record(Type.String(), Type.Array(Type.String()));

export type UnreadPages = Static<typeof schema>;
