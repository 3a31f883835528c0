import { type Static, Type } from "@sinclair/typebox";

export const Diagnostic = Type.Object(
  {
    code: Type.String({ description: "A permanent name for the kind of problem." }),
    severity: Type.Union([Type.Literal("error"), Type.Literal("warning")]),
    message: Type.String(),
    file: Type.Optional(Type.String({ description: "Relative to the root of the book repository." })),
    line: Type.Optional(Type.Integer()),
    column: Type.Optional(Type.Integer()),
    hint: Type.Optional(Type.String({ description: "What to do about it." })),
    passedOver: Type.Optional(
      Type.Boolean({ description: "Set for an error that the build was told to go on after." }),
    ),
    frame: Type.Optional(Type.String({ description: "The lines of the file round the place, with a marker." })),
  },
  { title: "Diagnostic" },
);
export type Diagnostic = Static<typeof Diagnostic>;
