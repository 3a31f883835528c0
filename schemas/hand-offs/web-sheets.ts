import { type Static, Type } from "@sinclair/typebox";

/** `web-sheets.json`: by a book's slug, the sheet that was supplied for it and all its files, under `resources/styles/`. */
export const schema = Type.Record(
  Type.String(),
  Type.Object({ folder: Type.String(), name: Type.String(), files: Type.Array(Type.String()) }),
);
export type WebSheets = Static<typeof schema>;
