import { type Static, Type } from "@sinclair/typebox";

export const PUBLICATION_FILE = "META-INF/publication.yaml";

const closed = { additionalProperties: false };
/** A description completes the sentence "It must be …". */
const text = (maxLength: number) =>
  Type.Optional(Type.String({ maxLength, description: `a text of at most ${maxLength} characters` }));
const isbn = Type.Optional(Type.String({ description: "an ISBN, such as 978-0-306-40615-7" }));

const fields = {
  publisher: text(200),
  edition: text(200),
  year: Type.Optional(Type.String({ pattern: "^[12]\\d{3}$", description: "a year of four digits" })),
  copyright: text(2000),
  isbn: Type.Optional(
    Type.Object(
      { print: isbn, pdf: isbn, epub: isbn, docx: isbn, pptx: isbn, site: isbn },
      { ...closed, description: "a map from formats to ISBNs, such as { epub: 978-0-306-40615-7 }" },
    ),
  ),
};

const description = "a map of keys and values";

/** What a publisher states about one book. */
export const Publication = Type.Object(fields, { ...closed, description });
export type Publication = Static<typeof Publication>;

/** The top level holds for every book, and `books` has what differs, by slug. */
export const PublicationFile = Type.Object(
  { ...fields, books: Type.Optional(Type.Record(Type.String(), Publication, { description })) },
  { ...closed, description },
);
export type PublicationFile = Static<typeof PublicationFile>;
