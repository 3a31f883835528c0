export { type Book, type BookFacts, type BookSource, openBook, ownContent } from "./book.ts";
export { drawCover } from "./cover.ts";
export { type Labels, labelsFor } from "./labels.ts";
export { isFootnote, isFootnoteCall, isForScreenReaders, isMath, isWebAddress, plainText, typeOf } from "./markup.ts";
export type { FormatTraits } from "./media.ts";
export { allParts, isPage, isPartElement, type Part } from "./parts.ts";
export { displaySize, lengthInPoints, type Picture, type ResourceFacts, WEB_PICTURES } from "./pictures.ts";
