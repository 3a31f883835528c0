export { isWebAddress } from "./addresses.ts";
export { type Book, type BookFacts, type BookSource, dateOf, momentOf, openBook, ownContent } from "./book.ts";
export { drawCover } from "./cover.ts";
export { inLanguage, type Labels, labelsFor } from "./labels.ts";
export { isFootnote, isFootnoteCall, isForScreenReaders, isHeading, isMath, plainText, typeOf } from "./markup.ts";
export type { FormatTraits } from "./media.ts";
export { allParts, isPage, isPartElement, type Part } from "./parts.ts";
export { displaySize, lengthInPoints, type Picture, type ResourceFacts, WEB_PICTURES } from "./pictures.ts";
