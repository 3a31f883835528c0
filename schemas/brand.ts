import { type Static, Type } from "@sinclair/typebox";
import { color, Footer } from "./print-design.ts";

const closed = { additionalProperties: false };
const file = (what: string) => Type.String({ minLength: 1, description: `${what}, by its path from \`styles/\`.` });
const family = (description: string) => Type.String({ pattern: '^[^"\\\\<>&\\n]+$', description });

/** The key `brand` of a style. */
export const Brand = Type.Partial(
  Type.Object(
    {
      logo: file("A PNG or JPEG picture"),
      colors: Type.Partial(
        Type.Object({ primary: color("Titles."), accent: color("Numbers and rules."), link: color("Links.") }, closed),
      ),
      fonts: Type.Partial(
        Type.Object(
          { body: family("The family of the running text."), heading: family("The family of titles.") },
          closed,
        ),
      ),
      footer: Footer,
      siteCss: file("A style sheet that the site loads after its own"),
      epubCss: file("A style sheet that the EPUB has after its own"),
    },
    { ...closed, title: "Brand", description: "The look that [all formats share](publisher.md#the-brand)." },
  ),
);
export type Brand = Static<typeof Brand>;
