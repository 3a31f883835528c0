import { type Static, Type } from "@sinclair/typebox";

const Pixels = Type.Integer({ minimum: -1, description: "-1 for a file that is not a picture of a known size." });

/** `resources/SHA1.json`. */
export const schema = Type.Object({
  original_name: Type.String({ minLength: 1 }),
  mime_type: Type.String({ pattern: "^[\\w.+-]+/[\\w.+-]+$" }),
  s3_md5: Type.String({ pattern: '^"[0-9a-f]{32}"$', description: "In quotes, as an ETag is." }),
  sha1: Type.String({ pattern: "^[0-9a-f]{40}$" }),
  width: Pixels,
  height: Pixels,
});
export type Sidecar = Static<typeof schema>;
