import { type Static, Type } from "@sinclair/typebox";
import { Uuid } from "../web.ts";

/** `SLUG.link-targets.json`: for each of the author's pages, by UUID, where a link from another book can land. */
export const schema = Type.Record(
  Type.String(),
  Type.Object({
    canonical: Type.Boolean({ description: "Whether links to a page that several books share lead to this book." }),
    kept: Type.Array(Type.String(), { description: "The author's ids that are still on the page." }),
    moved: Type.Array(Type.Object({ id: Type.String(), page: Uuid, fragment: Type.String() })),
  }),
);
export type LinkTargets = Static<typeof schema>;
