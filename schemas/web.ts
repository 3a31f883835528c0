import { type Static, Type } from "@sinclair/typebox";

const UUID = "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";

export const Uuid = Type.String({ pattern: `^${UUID}$` });
export const PageSlug = Type.String({ pattern: "^[a-z0-9]+(-[a-z0-9]+)*$" });
export const Revised = Type.String({
  pattern: "^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)$",
});
export const Abstract = Type.Union([Type.String(), Type.Null()]);

/** `UUID@` for an author's page, `UUID@VERSION` for a book and for what baking made. */
export const AUTHORED_ID = `^${UUID}@$`;
export const VERSIONED_ID = `^${UUID}@\\w+$`;

export const TreeNode = Type.Recursive(
  (Node) =>
    Type.Object({
      id: Type.String({ pattern: `^${UUID}@\\w*$` }),
      title: Type.String({ description: "XHTML." }),
      slug: PageSlug,
      toc_type: Type.Optional(Type.String()),
      toc_target_type: Type.Optional(Type.String()),
      contents: Type.Optional(Type.Array(Node, { description: "A page has none." })),
    }),
  { $id: "TreeNode" },
);
export type TreeNode = Static<typeof TreeNode>;

export const BookMetadata = Type.Object({
  title: Type.String({ minLength: 1 }),
  revised: Revised,
  tree: TreeNode,
  slug: Type.String({ minLength: 1 }),
  id: Uuid,
  version: Type.String({ pattern: "^\\w+$" }),
  license: Type.Object({ url: Type.String(), name: Type.String() }),
  language: Type.String({ minLength: 1 }),
});
export type BookMetadata = Static<typeof BookMetadata>;

export const PageFields = Type.Object({
  slug: PageSlug,
  title: Type.String(),
  abstract: Abstract,
  id: Uuid,
  revised: Revised,
  noindex: Type.Boolean(),
});
export type PageFields = Static<typeof PageFields>;
