import { Type } from "@sinclair/typebox";

/** `covers.json`: for each book that has a cover, its name under `resources/`. */
export const schema = Type.Record(Type.String(), Type.String({ pattern: "^[0-9a-f]{40}$" }));
