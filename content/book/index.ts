export { isWebAddress } from "./addresses.ts";
export { type BookFacts, type BookSource, dateOf, momentOf, openBook, ownContent, type PrintBook } from "./book.ts";
export { drawCover } from "./cover.ts";
export {
  isFootnote,
  isFootnoteCall,
  isForScreenReaders,
  isHeading,
  isMath,
  plainText,
  typeOf,
} from "./markup.ts";
export type { FormatTraits } from "./media.ts";
export { allParts, isPage, isPartElement, type Part } from "./parts.ts";
export { displaySize, lengthInPoints, type Picture, type ResourceFacts, WEB_PICTURES } from "./pictures.ts";
