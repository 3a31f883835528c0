import { page, png, repositoryFiles } from "./books.ts";
import { tempFolder } from "./folders.ts";

const FIGURE =
  '<figure id="dot"><media id="m" alt="A grey dot"><image mime-type="image/png" src="../../media/dot 1.png"/></media></figure>';

export function para(text: string) {
  return `<para id="p">${text}</para>`;
}

/** Two books, "alpha" and "beta". Alpha has a picture and links to beta. */
export function bundleRepository() {
  const books = [
    { slug: "alpha", entries: [{ title: "Dots", entries: ["m1", "m2"] }] },
    { slug: "beta", entries: [{ title: "Lines", entries: ["m3"] }] },
  ];
  const pages = {
    m1: page("m1", FIGURE),
    m2: page("m2", para('See <link document="m3">lines</link>.')),
    m3: page("m3", para("A line.")),
  };
  return tempFolder({ ...repositoryFiles(books, pages), "media/dot 1.png": png() });
}

/** One book, "demo", whose text and picture follow from `variant`. */
export function bookRepository(variant = 0) {
  const pages = {
    m1: page("m1", FIGURE),
    m2: page("m2", para(`Edition ${variant}. See <link document="m1" target-id="dot"/>.`)),
  };
  const books = [{ slug: "demo", entries: [{ title: "Dots", entries: ["m1", "m2"] }] }];
  return tempFolder({ ...repositoryFiles(books, pages), "media/dot 1.png": png(4 + variant) });
}
