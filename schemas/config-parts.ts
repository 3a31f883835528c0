import { type TObject, type TProperties, Type } from "@sinclair/typebox";

/** An object that takes no other keys, so that a misspelt one is an error. */
export function section<Properties extends TProperties>(properties: Properties): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false });
}

export const Name = Type.String({ pattern: "^[a-z][a-z0-9-]*$" });
export const Text = Type.String({ minLength: 1 });
export const Texts = Type.Array(Type.String());
export const WebAddress = Type.String({ pattern: "^https?://" });
export const Count = Type.Integer({ minimum: 1 });
export const Megabytes = Type.Integer({ minimum: 16 });
