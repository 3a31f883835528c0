import { type Static, type TSchema, Type } from "@sinclair/typebox";

const maybe = <Schema extends TSchema>(schema: Schema) => Type.Optional(Type.Union([schema, Type.Null()]));
const Html = maybe(Type.String());
const NumberOrText = Type.Union([Type.Number(), Type.String()]);
const Solutions = maybe(Type.Array(Type.Object({ solution_type: maybe(Type.String()), content_html: Html })));

const Question = Type.Object({
  id: maybe(NumberOrText),
  is_answer_order_important: maybe(Type.Boolean()),
  formats: maybe(Type.Array(Type.String())),
  stimulus_html: Html,
  stem_html: Html,
  answers: maybe(
    Type.Array(
      Type.Object({
        id: maybe(NumberOrText),
        content_html: Html,
        correctness: maybe(NumberOrText),
        feedback_html: Html,
      }),
    ),
  ),
  collaborator_solutions: Solutions,
  community_solutions: Solutions,
});
export type Question = Static<typeof Question>;

/** What is used of an exercise of the exercise service. An H5P exercise is brought into the same shape. */
export const Exercise = Type.Object({
  uid: maybe(Type.String()),
  nickname: maybe(Type.String()),
  version: maybe(NumberOrText),
  tags: maybe(Type.Array(Type.String())),
  is_vocab: maybe(Type.Boolean()),
  stimulus_html: Html,
  questions: Type.Array(Question),
});
export type Exercise = Static<typeof Exercise>;

export const Reply = Type.Object({ items: Type.Array(Exercise) });
export type Reply = Static<typeof Reply>;

export const Pictures = Type.Record(Type.String(), Type.String({ pattern: "^[0-9a-f]{40}$" }), {
  description: "For each address in the exercise's HTML, the name of its file under resources/.",
});
