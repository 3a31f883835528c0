import { type Static, Type } from "@sinclair/typebox";
import { schema as Ancillary } from "./ancillary.ts";

/** `ancillaries.json`: what each ancillary's `metadata.json` will hold, by its slug. */
export const schema = Type.Record(Type.String(), Ancillary);
export type Ancillaries = Static<typeof schema>;
