// Nisaba's own requests and notifications. docs/editor.md describes them, and the VS Code extension imports the types.
import { type Static, Type } from "@sinclair/typebox";

const Path = Type.Array(Type.Integer({ minimum: 0 }));
const Destination = {
  book: Type.String(),
  parent: Type.Optional(Path),
  index: Type.Optional(Type.Integer({ minimum: 0 })),
};
const Entry = { book: Type.String(), path: Path, expect: Type.Optional(Type.String()) };
/** The repository's URI. It is needed only where two open repositories have a book of that slug. */
const Root = { root: Type.Optional(Type.String()) };

export const EDIT_PARAMS = {
  "nisaba/addPage": Type.Object({
    ...Root,
    ...Destination,
    title: Type.Optional(Type.String()),
    id: Type.Optional(Type.String()),
    ancillary: Type.Optional(Type.Boolean()),
  }),
  "nisaba/addChapter": Type.Object({ ...Root, ...Destination, title: Type.String() }),
  "nisaba/move": Type.Object({ ...Root, ...Entry, to: Type.Object(Destination) }),
  "nisaba/rename": Type.Object({ ...Root, ...Entry, title: Type.String() }),
  "nisaba/remove": Type.Object({ ...Root, ...Entry }),
};

export type EditMethod = keyof typeof EDIT_PARAMS;
export type EditParams<Method extends EditMethod> = Static<(typeof EDIT_PARAMS)[Method]>;

export interface EditResult {
  /** The files that changed. Those that are open in the editor are not saved yet. */
  changed: string[];
  /** The page that `nisaba/addPage` made. */
  page?: { id: string; uri: string };
}

/** `nisaba/addPictures`: the URIs of a page, and of the files to copy into its repository. */
export const PicturesParams = Type.Object({ uri: Type.String(), pictures: Type.Array(Type.String()) });
export type PicturesParams = Static<typeof PicturesParams>;

export interface PicturesResult {
  /** A figure for each picture, for the editor to put at the cursor. */
  markup: string;
}

export type TocNode =
  | { kind: "page"; path: number[]; title: string; id: string; uri: string; missing: boolean }
  | { kind: "unit" | "chapter"; path: number[]; title: string; entries: TocNode[] };

export interface TocResult {
  /** A book whose collection cannot be read has `readable: false`, and no entries. */
  books: { root: string; slug: string; title: string; uri: string; readable: boolean; entries: TocNode[] }[];
}

export interface OrphansResult {
  pages: { root: string; id: string; title: string; uri: string }[];
  /** The other files that no book uses. */
  files: { root: string; path: string; uri: string }[];
}
