export { type AssembleOptions, assembleBook, serializeBook } from "./book.ts";
export { assembledMetadata } from "./metadata.ts";
