import { type Static, Type } from "@sinclair/typebox";
import { BookMetadata } from "../web.ts";

/** `contents/BOOK@VERSION.json`. */
export const schema = Type.Object({
  ...BookMetadata.properties,
  version: Type.String({ pattern: "^[0-9a-f]{7}$" }),
  content: Type.String({ minLength: 1, description: "The table of contents as an XHTML document." }),
  repo_schema_version: Type.Integer(),
  style_name: Type.String({ minLength: 1 }),
  style_href: Type.String({ minLength: 1 }),
});
export type WebBook = Static<typeof schema>;
