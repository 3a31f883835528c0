import { type Static, Type } from "@sinclair/typebox";
import { Brand } from "../brand.ts";
import { Publication } from "../publication.ts";

const Logo = Type.Object({ type: Type.String(), width: Type.Number(), height: Type.Number(), base64: Type.String() });

/** `BOOK.publishing.json`: what the formats need to know of the book's publisher. */
export const schema = Type.Object({
  /** Whether the book is in one of OpenStax's house styles. */
  openstax: Type.Boolean(),
  /** A page's address on the web, with `{book}` and `{page}` for the slugs. It is empty if there is none. */
  pageUrl: Type.String(),
  publication: Publication,
  /** The style's own words for the book's language, by keys such as `site.search`. */
  words: Type.Record(Type.String(), Type.String()),
  /** The classes of the notes that the style knows, in its order. A full stop joins those that a note must both have. */
  noteKinds: Type.Optional(Type.Array(Type.String())),
  /** The footer is in the book's language, and the style sheets are their text. */
  brand: Type.Object({
    colors: Brand.properties.colors,
    fonts: Brand.properties.fonts,
    logo: Type.Optional(Logo),
    footer: Type.Optional(Type.String()),
    siteCss: Type.Optional(Type.String()),
    epubCss: Type.Optional(Type.String()),
  }),
});
export type Publishing = Static<typeof schema>;
