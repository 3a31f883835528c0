import { type Static, Type } from "@sinclair/typebox";
import { Exercise, Pictures } from "../exercise.ts";

const Readable = Type.Object({
  folder: Type.String(),
  exercise: Exercise,
  context: Type.Array(Type.String(), { description: "Pages as ID, and elements as ID#ELEMENT." }),
  pictures: Pictures,
});

/** `h5p.json`: the H5P exercises that pages embed, by the names of their folders. */
export const schema = Type.Record(Type.String(), Type.Union([Readable, Type.Object({ unsupported: Type.String() })]));
export type H5pExercises = Static<typeof schema>;
