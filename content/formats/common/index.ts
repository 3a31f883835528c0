export { isWebAddress } from "../../book/addresses.ts";
export { type Book, type BookFacts, type BookSource, dateOf, momentOf, openBook, ownContent } from "../../book/book.ts";
export {
  isFootnote,
  isFootnoteCall,
  isForScreenReaders,
  isHeading,
  isMath,
  plainText,
  typeOf,
} from "../../book/markup.ts";
export type { FormatTraits } from "../../book/media.ts";
export { allParts, isPage, isPartElement, type Part } from "../../book/parts.ts";
export { displaySize, lengthInPoints, type Picture, type ResourceFacts, WEB_PICTURES } from "../../book/pictures.ts";
export { drawCover } from "./cover.ts";
