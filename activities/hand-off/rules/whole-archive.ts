import type { WebBook } from "../../../schemas/hand-offs/web-book.ts";
import { UNSTAMPED } from "../../../support/stamp.ts";
import { bookFile, pageFile, pagesOf, percentDecode, uuidOf } from "../../../support/web-names.ts";
import type { Rule } from "../rule.ts";

const RESOURCE = /<[^<>]* (?:src|href|data|poster)="\.\.\/(resources\/[^"#?]*)/g;

/** The archive holds all that a book's JSON leads to: its pages in both forms, their resources, the style sheet. */
export const check: Rule = function* (file, { output }) {
  const book = output.json<WebBook>(file);
  const names = [bookFile(book), ...pagesOf(book.tree).map((page) => pageFile(book, uuidOf(page)))];
  if (!output.has(percentDecode(book.style_href.replace("../", ""))))
    yield { message: `${book.style_href} is missing.` };
  for (const name of names) {
    const missing = [".json", ".xhtml"].filter((ending) => !output.has(`contents/${name}${ending}`));
    for (const ending of missing) yield { message: `contents/${name}${ending} is missing.` };
    if (missing.length > 0) continue;
    const { content, revised } = output.json<Pick<WebBook, "content" | "revised">>(`contents/${name}.json`);
    if (revised === UNSTAMPED.date || content.includes(UNSTAMPED.version)) {
      yield { message: `contents/${name}.json lacks the commit's version or date.` };
    }
    for (const [, path = ""] of content.matchAll(RESOURCE)) {
      const resource = percentDecode(path.replaceAll("&amp;", "&"));
      if (!output.has(resource)) yield { message: `contents/${name}.json uses ${resource}, which is missing.` };
    }
  }
};
