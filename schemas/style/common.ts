import { type Static, type TProperties, type TSchema, Type } from "@sinclair/typebox";

/** An object whose keys are all optional, and which has no others. */
export const options = <T extends TProperties>(properties: T, description: string) =>
  Type.Partial(Type.Object(properties), { additionalProperties: false, description });

export const oneOf = <const T extends string>(values: readonly T[], description: string) =>
  Type.Unsafe<T>({ type: "string", enum: [...values], description });

export const flag = (description: string) => Type.Boolean({ description });

export const word = (description: string) => Type.String({ pattern: "^\\S+$", description });

export const selector = (description: string) => Type.String({ minLength: 1, format: "selector", description });

export const bySelector = <T extends TSchema>(value: T, description: string) =>
  Type.Record(Type.String(), value, { propertyNames: { format: "selector" }, description });

/** Unlike a union, this reports only the faults of the form that was meant. */
export const either = (test: object, passed: object, failed: object) => ({
  allOf: [
    { if: test, else: failed },
    { if: { not: test }, else: passed },
  ],
});

export const LANGUAGE = "^[a-z]{2,3}(-[A-Za-z0-9]+)*$";

/** One text, or one for each language. `%{name}` stands for a value, such as `number`, or else for a label. */
export type Text = string | Record<string, string>;

export const text = (description: string) =>
  Type.Unsafe<Text>({
    type: ["string", "object"],
    minProperties: 1,
    propertyNames: { pattern: LANGUAGE },
    additionalProperties: { type: "string" },
    description,
  });

/**
 * One element of a title or caption, as `{ tag: content }`. The tag is a class, for a `span`, or has the form
 * `h4.class[data-type]`, or is `text` for no element. A part is left out if a value in it is missing, or if those
 * that `if` names are: `title|caption` asks for either, and `title+caption` for both.
 */
export interface Part {
  [tag: string]: Text | Part[];
}

export const PART_TAG =
  "^(?:([a-z][a-z0-9]*)(?=[.[])|(h[1-6]|div|p|sup|strong|em)$)?((?:\\.?[\\w-]+)*)(?:\\[([\\w-]+)\\])?$";

export const parts = (description: string) => Type.Unsafe<Part[]>({ $ref: "#/$defs/parts", description });

export const definitions = {
  parts: {
    type: "array",
    items: {
      type: "object",
      minProperties: 1,
      maxProperties: 2,
      propertyNames: { pattern: PART_TAG },
      properties: { if: { type: "string" } },
      dependencies: { if: { minProperties: 2 } },
      if: { required: ["if"] },
      else: { maxProperties: 1 },
      additionalProperties: either({ type: "array" }, { $ref: "#/$defs/parts" }, text("A text.")),
    },
  },
};

export const Counter = options(
  {
    format: Type.String({
      description:
        "The number in a chapter, from `%{chapter}`, `%{section}` and `%{count}`. " +
        "With `lessons`, `%{ordinal}` is the chapter's plain count through the book.",
    }),
    appendix: Type.String({ description: "The number in an appendix, whose letter is `%{chapter}`." }),
    outside: Type.String({ description: "The number on a page that is in neither, counted through the book." }),
    start: Type.Integer({ minimum: 0, description: "The first count. The default is 1." }),
    reset: oneOf(
      ["book", "chapter", "section", "page", "group"],
      "Where the count starts again: `section` is the page that it was written on, `page` the one that it ends up on, " +
        "and `group` each element that a rule's selector matches.",
    ),
    apart: selector("What stands in such an element is counted on its own."),
    name: word("Counters with the same name count together."),
  },
  "How things are numbered.",
);
export type Counter = Static<typeof Counter>;
