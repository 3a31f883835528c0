import type { RepositoryFacts } from "../../../schemas/step.ts";
import type { Book, LinkTarget } from "../repository/index.ts";
import type { Survey } from "./survey.ts";

export function factsOf(survey: Survey): RepositoryFacts {
  const { books } = survey.repository;
  return {
    books: books.map((book) => ({ slug: book.slug, style: book.style, linksTo: linkedBooks(book, survey) })),
    embedsExercises: books.some((book) => targetsIn(book, survey).some(({ kind }) => kind === "exercise")),
  };
}

function targetsIn(book: Book, { collections, pages }: Survey): LinkTarget[] {
  const links = collections.get(book)?.pages.flatMap(({ id }) => pages.get(id)?.links ?? []);
  return links?.map(({ target }) => target) ?? [];
}

function linkedBooks(book: Book, survey: Survey): string[] {
  const { books } = survey.repository;
  const linked = new Set(
    targetsIn(book, survey).flatMap((target) => {
      // An exercise may name a page of any book, which is known only once it has been fetched.
      if (target.kind === "exercise" || target.kind === "h5p") return books;
      const holders = (target.kind === "page" && target.document && survey.holders.get(target.document)) || [];
      return holders.includes(book) ? [] : holders.slice(-1);
    }),
  );
  return books.filter((other) => other !== book && linked.has(other)).map(({ slug }) => slug);
}
