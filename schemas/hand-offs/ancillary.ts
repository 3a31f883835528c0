import { type Static, Type } from "@sinclair/typebox";

const Uuid = Type.String({ pattern: "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$" });

/** `metadata.json` in the folder of an ancillary: a page, such as a teacher's guide, that is delivered beside its book. */
export const schema = Type.Object({
  id: Uuid,
  name: Type.String({ minLength: 1 }),
  slug: Type.String({ pattern: "^super--" }),
  description: Type.Optional(Type.String()),
  subject_name: Type.Union([Type.String(), Type.Null()]),
  relations: Type.Array(Type.Object({ id: Uuid, type: Type.String(), orn: Type.String() })),
});
export type AncillaryMetadata = Static<typeof schema>;
