import { type Static, Type } from "@sinclair/typebox";

const closed = { additionalProperties: false };

const length = (description: string) => Type.String({ pattern: "^\\d+(\\.\\d+)?(mm|cm|in|pt)$", description });
export const color = (description: string) => Type.String({ pattern: "^#[0-9a-fA-F]{6}$", description });
const family = (description: string) => Type.String({ minLength: 1, description });

const PageSize = Type.Union(
  [
    Type.Literal("letter"),
    Type.Literal("a4"),
    Type.Literal("a5"),
    Type.Literal("b5"),
    Type.Object({ width: length("Such as 7in."), height: length("Such as 10in.") }, closed),
  ],
  { description: "The trimmed size. The default is letter for a book in English, and a4 for any other." },
);

const Margins = Type.Object(
  {
    top: length("Holds the running head."),
    bottom: length("Holds the foot line."),
    inside: length("At the binding."),
    outside: length("Opposite the binding."),
  },
  closed,
);

const Fonts = Type.Object(
  {
    body: family("The family of the running text."),
    heading: family("The family of titles, captions and tables."),
    math: family("A family with an OpenType MATH table."),
    code: family("The family of program code."),
    size: Type.Number({ minimum: 6, maximum: 24, description: "The size of the running text, in points." }),
  },
  { ...closed, description: "Families that come with Nisaba, or that are in the repository's folder fonts/." },
);

const Colors = Type.Object(
  {
    primary: color("Titles, table heads and examples."),
    accent: color("Numbers, and notes that have no colour of their own."),
    link: color("Links."),
    notes: Type.Record(Type.String(), color("The colour of the notes with this class.")),
  },
  closed,
);

const Press = Type.Object(
  {
    bleed: length("How far colour runs past the trimmed edge. The default is 0.125in."),
    cropMarks: Type.Boolean({ description: "Whether marks show where to trim. The default is true." }),
    leafThickness: length("Of one leaf, which is two pages. The default is 0.1mm."),
    spineAllowance: length("Is added to the spine, for the cover and the glue. The default is 1mm."),
  },
  { ...closed, description: "What the printer asks of the format `print`." },
);

export const Footer = Type.Union(
  [Type.String({ maxLength: 300 }), Type.Record(Type.String(), Type.String({ maxLength: 300 }))],
  {
    description:
      "A line at the foot of each page, or one for each language, such as { en: Free to read, es: Acceso libre }.",
  },
);

/** The key `print` of a style. Whatever it leaves out has a default. */
export const PrintDesign = Type.Partial(
  Type.Object(
    {
      pageSize: PageSize,
      margins: Type.Partial(Margins),
      fonts: Type.Partial(Fonts),
      colors: Type.Partial(Colors),
      press: Type.Partial(Press),
      footer: Footer,
      justify: Type.Boolean({ description: "Whether the running text is justified. The default is true." }),
    },
    { ...closed, title: "PrintDesign", description: "How the PDF looks: page size, fonts and colours." },
  ),
);
export type PrintDesign = Static<typeof PrintDesign>;
