import { type Static, Type } from "@sinclair/typebox";

const closed = { additionalProperties: false };

const Rendition = Type.Object(
  {
    file: Type.String({ pattern: "^(screen|paper)/[0-9a-f]{40}$" }),
    mime_type: Type.String({ pattern: "^image/(jpeg|png)$" }),
    width: Type.Integer({ minimum: 1 }),
    height: Type.Integer({ minimum: 1 }),
  },
  closed,
);

/** `BOOK.pictures.json`: what each use takes in place of a picture, by the picture's name under `resources/`. */
export const schema = Type.Record(
  Type.String({ pattern: "^[0-9a-f]{40}$" }),
  Type.Object(
    {
      density: Type.Number({ minimum: 0, description: "Dots per inch of the original, or 0." }),
      screen: Type.Optional(Rendition),
      paper: Type.Optional(Rendition),
    },
    closed,
  ),
  closed,
);

export type PreparedPictures = Static<typeof schema>;
export type PictureUse = "screen" | "paper";
