import { Type } from "@sinclair/typebox";

export const schema = Type.Object({
  commit: Type.Optional(Type.String({ pattern: "^[0-9a-f]{40,64}$" })),
  version: Type.String({ pattern: "^[0-9a-f]{7}$" }),
  date: Type.String({ pattern: "^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\+00:00$" }),
});
