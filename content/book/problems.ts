import { problem } from "../diagnostics/index.ts";

export const pictureNotEmbedded = problem<{ picture: string; format: string; remote: boolean }>(
  "picture-not-embedded",
  {
    severity: "warning",
    about: "A picture is on another site, or of a kind that a format cannot hold. A link stands in its place.",
    message: ({ picture, format, remote }) =>
      `The ${format} has a link in place of the picture "${picture}", which is ${remote ? "not in the repository" : "of a kind that it cannot hold"}.`,
    hint: "Save the picture as PNG or JPEG in the media folder, and point the image's src at it.",
  },
);

export const addressUnusable = problem<{ address: string; format: string }>("address-unusable", {
  severity: "warning",
  about: "A link's web address is so malformed that a format cannot hold it. Its text stays, without the link.",
  message: ({ address, format }) => `The ${format} has no link to "${address}", which is not a valid web address.`,
  hint: "Copy the address again from the browser's address bar.",
});
