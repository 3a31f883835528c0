import { Type } from "@sinclair/typebox";
import { Uuid } from "../web.ts";

/** `page-uuids.json`: the UUID of each page that a book holds, by its id. */
export const schema = Type.Record(Type.String(), Uuid);
