import { type Static, Type } from "@sinclair/typebox";
import { BookMetadata, PageFields } from "../web.ts";

/** `SLUG.disassembled-metadata.json`: all that the web archive's JSON files hold besides their content. */
export const schema = Type.Object({ book: BookMetadata, pages: Type.Array(PageFields) });
export type DisassembledMetadata = Static<typeof schema>;
