import { type Static, Type } from "@sinclair/typebox";

/** A repository that has this file at its top, and no list of books, is built as that edition. */
export const EDITION_FILE = "edition.yaml";

const closed = { additionalProperties: false };
const { Optional } = Type;
/** A description completes the sentence "It must be …". */
const text = (description: string, maxLength = 300) => Type.String({ pattern: "\\S", maxLength, description });
const address = (description: string) => Type.String({ pattern: "^https?://\\S+$", maxLength: 500, description });
/** Nisaba reads every value as text, so that 1.10 is not 1.1. An editor's own check sees a number. */
const name = (description: string) => Type.Union([text(description), Type.Number()], { description });
const people = Type.Array(text("a name"), { maxItems: 100, description: "a list of names, such as [First Writer]" });

export const EditionSource = Type.Object(
  {
    repository: text("a folder, or the https URL of a git repository", 1000),
    book: Optional(text("the slug of a book in that repository")),
    ref: Optional(name("a branch, a tag or a commit")),
    address: Optional(address("the https address at which readers find the source book")),
    pageUrl: Optional(address("the https address of a page of the source book, with {book} and {page} for the slugs")),
    authors: Optional(people),
    permission: Optional(text("a sentence that says who has allowed the adaptation, and when", 500)),
  },
  { ...closed, description: "a map such as { repository: ../statistics, book: statistics }" },
);
export type EditionSource = Static<typeof EditionSource>;

export const EditionEntry = Type.Recursive(
  (entry) =>
    Type.Object(
      {
        from: Optional(text("the name of one of the sources")),
        unit: Optional(name("the number or the title of a unit")),
        chapter: Optional(name("the number or the title of a chapter")),
        page: Optional(name("the number, the title or the id of a page")),
        without: Optional(
          Type.Array(name("the number, the title or the id of a page or a chapter"), {
            description: 'a list, such as ["1.5"]',
          }),
        ),
        file: Optional(text("the path of a CNXML, Markdown or Word file of your own", 1000)),
        title: Optional(name("a title")),
        contents: Optional(Type.Array(entry, { minItems: 1, description: "a list of at least one entry" })),
      },
      { ...closed, description: "a map such as { from: stats, chapter: 2 }" },
    ),
  { $id: "Entry" },
);
export type EditionEntry = Static<typeof EditionEntry>;

export const EditionFile = Type.Object(
  {
    title: name("the edition's title"),
    slug: Optional(text("the edition's name in files and addresses", 200)),
    subtitle: Optional(text("a subtitle")),
    authors: Optional(people),
    language: Optional(text("a language tag, such as en or es-MX", 35)),
    style: Optional(text("the name of a style")),
    license: Optional(text("a licence, such as CC BY-SA 4.0, or its address")),
    uuid: Optional(
      Type.String({ pattern: "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$", description: "a UUID" }),
    ),
    sources: Optional(
      Type.Record(Type.String(), EditionSource, {
        maxProperties: 30,
        description: "a map of at most 30 sources by name",
      }),
    ),
    contents: Type.Array(EditionEntry, { minItems: 1, description: "a list of at least one entry" }),
  },
  { ...closed, title: "A Nisaba edition", description: "a map with a title, sources and contents" },
);
export type EditionFile = Static<typeof EditionFile>;

export const LockFile = Type.Object(
  {
    version: Type.String({ pattern: "^1$", description: "1, unless a later Nisaba wrote the file" }),
    sources: Type.Record(
      Type.String(),
      Type.Object(
        {
          repository: text("a folder or a URL", 1000),
          ref: Optional(text("a branch, a tag or a commit")),
          commit: Type.String({ pattern: "^([0-9a-f]{40}|[0-9a-f]{64})$", description: "the whole hash of a commit" }),
        },
        { ...closed, description: "a map with repository and commit" },
      ),
      { description: "a map of sources by name" },
    ),
  },
  { ...closed, description: "a map with version and sources" },
);
export type LockFile = Static<typeof LockFile>;
