import { Type } from "@sinclair/typebox";
import { schema as Sidecar } from "./sidecar.ts";

/** `resources.json`: every sidecar, by the name of its file under `resources/`. */
export const schema = Type.Record(Type.String({ pattern: "^[0-9a-f]{40}$" }), Sidecar, { additionalProperties: false });
