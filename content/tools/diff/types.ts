// What `nisaba diff --json` prints. docs/review.md describes it.

export type Mark = "bold" | "italic" | "underline" | "sub" | "sup" | "code";

/** A stretch of a passage. Without `change` it is in both editions. */
export interface Piece {
  kind: "text" | "formula" | "picture" | "link";
  change?: "added" | "removed";
  /** The words, a formula on one line, a picture's alt text, or the address that a link leads to. */
  text: string;
  marks?: Mark[];
  mathml?: string;
  /** A picture's path in the web archive, or its address on the web. */
  src?: string;
}

/** A paragraph, a heading, a list's item, a table's row, or a picture's description. */
export interface Passage {
  role: "text" | "heading" | "row" | "description";
  change: "added" | "removed" | "changed" | "moved" | "left";
  /** The nearest heading above it. */
  under?: string;
  /** The id of the nearest element that has one. */
  anchor?: string;
  /** The title of the page that a passage has moved from, or has left for. */
  otherPage?: string;
  pieces: Piece[];
}

export type Counts = Record<"words" | "formulas" | "pictures", { added: number; removed: number }>;

/** A page, a chapter or a unit. */
export interface Part {
  id: string;
  kind: "page" | "chapter" | "unit";
  /** With its number, or else with its chapter in brackets. */
  title: string;
  slug: string;
}

export interface MovedPart extends Part {
  /** The titles of what held it and what holds it, and of what it now follows. */
  from: string;
  to: string;
  after?: string;
}

export interface PageChange extends Part {
  counts: Counts;
  /** Empty if the words are the same and only the layout differs, as when a list gets numbers. */
  passages: Passage[];
}

export type NumberedKind =
  "unit" | "chapter" | "page" | "figure" | "table" | "example" | "exercise" | "answer" | "equation" | "note" | "other";

export interface NewNumber {
  kind: NumberedKind;
  /** The word before the number, such as "Figure". */
  label: string;
  before: string;
  after: string;
  /** The slug of its page. */
  page: string;
}

/** All the numbers that shift together. */
export interface Renumbering {
  /** What was put in or taken out just before them, if that explains it. */
  cause?: { change: "added" | "removed"; name: string };
  items: NewNumber[];
}

export interface BookDiff {
  slug: string;
  title: string;
  /** `unbuilt` is a book of the repository that one of the builds did not make. */
  status: "same" | "changed" | "added" | "removed" | "unbuilt";
  /** The book's own title, slug, language and licence, and the titles of its chapters and units. */
  details: { name: string; before: string; after: string }[];
  added: Part[];
  removed: Part[];
  moved: MovedPart[];
  changed: PageChange[];
  addresses: { id: string; title: string; before: string; after: string }[];
  renumbered: Renumbering[];
  /** Of the changed pages. */
  counts: Counts;
}

export interface Diff {
  before: string;
  after: string;
  books: BookDiff[];
}
