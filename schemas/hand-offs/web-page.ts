import { type Static, Type } from "@sinclair/typebox";
import { PageFields } from "../web.ts";

/** `contents/BOOK@VERSION:PAGE.json`. */
export const schema = Type.Object({
  ...PageFields.properties,
  content: Type.String({ minLength: 1, description: "The page as an XHTML document." }),
});
export type WebPage = Static<typeof schema>;
