import { problem } from "../diagnostics/index.ts";

export const pictureNotEmbedded = problem<{ picture: string; format: string; reason: string }>("picture-not-embedded", {
  severity: "warning",
  about:
    "A picture is on another site, is no picture at all, or is of a kind that a format cannot hold. A link stands in its place.",
  message: ({ picture, format, reason }) =>
    `The ${format} has a link in place of the picture "${picture}", which is ${reason}.`,
  hint: "Save the picture as PNG or JPEG in the media folder, and point the image's src at it.",
});

export const addressUnusable = problem<{ address: string; format: string }>("address-unusable", {
  severity: "warning",
  about: "A link's web address is so malformed that a format cannot hold it. Its text stays, without the link.",
  message: ({ address, format }) => `The ${format} has no link to "${address}", which is not a valid web address.`,
  hint: "Copy the address again from the browser's address bar.",
});

export const contentsMissing = problem("contents-missing", {
  severity: "error",
  about: "The baked book has no table of contents.",
  message: "The baked book has no table of contents.",
  hint: 'The style must keep <nav id="toc">, from which the pages of the web book are made.',
});

export const pageNotInContents = problem<{ title: string }>("page-not-in-contents", {
  severity: "error",
  about: "A style made or kept a page that the table of contents does not list, so no reader could reach it.",
  message: ({ title }) => `The page "${title}" is not in the table of contents.`,
  hint: "In the style, make the table of contents after the last page has been added.",
});

export const sharedSlug = problem<{ slug: string; first: string; second: string }>("shared-page-address", {
  severity: "error",
  about: "Two pages of a book would have the same address on the web.",
  message: ({ slug, first, second }) => `Two pages would have the address "${slug}": ${first} and ${second}.`,
  hint: "A page's address is made of its number and its title. Give one of the two another title.",
});

export const linkedPageMissing = problem<{ uuid: string }>("linked-page-missing", {
  severity: "warning",
  about: "A link leads to a page of another book, and that book does not have the page once it is baked.",
  message: ({ uuid }) => `None of the baked books has the page ${uuid}, so this link became plain text.`,
  hint: "Link to another page, or add that page to a book.",
});

export const linkedPlaceMissing = problem<{ id: string; book: string }>("linked-place-missing", {
  severity: "warning",
  about: "A link leads to an element of another book that this book's style leaves out.",
  message: ({ id, book }) => `The book ${book} does not show "${id}", so this link leads to the top of its page.`,
  hint: "Link to something that readers see.",
});

export const notShown = problem<{ format: string; what: string }>("not-shown", {
  severity: "warning",
  about:
    "A format cannot show an element, or an attribute that bears on the meaning. Up to 20 places are named for each.",
  message: ({ format, what }) => `The ${format} does not show ${what}.`,
  hint: "Look at this place in that format. If it is no longer clear, say it in another way.",
});

export const pictureConverted = problem<{ picture: string }>("picture-converted", {
  severity: "warning",
  about:
    "A picture is of a kind that browsers cannot show, such as TIFF. The site has a PNG of it, but the web archive has not.",
  message: ({ picture }) =>
    `Browsers cannot show "${picture}", so the site has it as PNG. The web archive keeps the file as it is.`,
  hint: "Save the picture as PNG or JPEG in the media folder, and point the image's src at it.",
});

export const linkedBookNotOnline = problem<{ book: string }>("linked-book-not-online", {
  severity: "warning",
  about: "A link leads to another book, and no setting says where that book is on the web. The site keeps the link.",
  message: ({ book }) =>
    `The book ${book} has no address on the web, so in files such as the PDF this link is plain text.`,
  hint: "Set pageUrl (NISABA_PAGE_URL) to the address of a page, with {book} and {page} for the slugs.",
});
