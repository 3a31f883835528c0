import type { Book } from "../book.ts";

/** Makes links to the web open in a new tab, so that readers keep their place in the book. */
export function openLinksInNewTab(book: Book): void {
  for (const link of book.search('a:is([href^="http://"], [href^="https://"], [href^="//"])').raw()) {
    link.setAttr("target", "_blank").setAttr("rel", "noopener nofollow");
  }
  book.finder.forget();
}
