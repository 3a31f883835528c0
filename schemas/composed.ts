import { type Static, Type } from "@sinclair/typebox";
import { Diagnostic } from "./diagnostic.ts";

/** Only a repository that was composed from an edition has this file. */
export const COMPOSED_FILE = "META-INF/composed.json";

/** Below this folder, each page that was rewritten lies as its author wrote it. */
export const ORIGINALS_FOLDER = "META-INF/originals";

const Origin = Type.Object({
  /** The real file, from the edition's folder, or as a URL. */
  file: Type.String(),
  /** Where a copy of it lies in the composed repository, if its text differs. */
  copy: Type.Optional(Type.String()),
  /** From this column of this line on, the real file's columns are counted from `original`. */
  shifts: Type.Optional(Type.Array(Type.Tuple([Type.Integer(), Type.Integer(), Type.Integer()]))),
  /** For a generated file, the line and the column of the real one that each of its lines comes from, if any. */
  lines: Type.Optional(Type.Array(Type.Tuple([Type.Integer(), Type.Integer()]))),
});
export type Origin = Static<typeof Origin>;

export const Composed = Type.Object({
  /** By path in the composed repository. */
  origins: Type.Record(Type.String(), Origin),
  /** What composing found, with real places. */
  diagnostics: Type.Array(Diagnostic),
});
export type Composed = Static<typeof Composed>;
