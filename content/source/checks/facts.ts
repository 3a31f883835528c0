import type { RepositoryFacts } from "../../../schemas/step.ts";
import { type Lineup, lineupOf } from "../lineup/index.ts";
import type { Book, LinkTarget } from "../repository/index.ts";
import { isAncillary, type Survey } from "./survey.ts";

/** A survey of the books as they are built. `lineup.leftOut` has the pages that are in none of the books proper. */
export interface LineupSurvey extends Survey {
  lineup: Lineup;
}

/** While a collection cannot be read, the books stay as they are listed. */
export async function surveyLineup(survey: Survey): Promise<LineupSurvey> {
  if (!survey.complete)
    return { ...survey, lineup: { repository: survey.repository, ancillaries: [], leftOut: new Set() } };
  const options = { keepGoing: true, isAncillary: (id: string) => isAncillary(survey.pages.get(id)) };
  const lineup = await lineupOf(survey.repository, options);
  const { repository } = lineup;
  const collections = new Map(repository.books.map((book) => [book, repository.collection(book)]));
  return { ...survey, repository, collections, holders: repository.booksByPage(), lineup };
}

export function factsOf(survey: LineupSurvey): RepositoryFacts {
  const { books } = survey.repository;
  return {
    books: books.map((book) => {
      const ancillaryOf = originOf(book, survey);
      const linksTo = linkedBooks(book, survey).map(({ slug }) => slug);
      return { slug: book.slug, style: book.style, linksTo, ...(ancillaryOf && { ancillaryOf }) };
    }),
    embedsExercises: books.some((book) => targetsIn(book, survey).some(({ kind }) => kind === "exercise")),
  };
}

/** For an ancillary, the slug of the book that it was taken from. */
export function originOf({ slug }: Book, { lineup }: LineupSurvey): string | undefined {
  return lineup.ancillaries.find(({ metadata }) => metadata.slug === slug)?.from.slug;
}

function targetsIn(book: Book, { collections, pages }: Survey): LinkTarget[] {
  const links = collections.get(book)?.pages.flatMap(({ id }) => pages.get(id)?.links ?? []);
  return links?.map(({ target }) => target) ?? [];
}

/** The other books that a book may link to. An ancillary has no address, so it is never among them. */
export function linkedBooks(book: Book, survey: LineupSurvey): Book[] {
  const { books } = survey.repository;
  const linked = new Set(
    targetsIn(book, survey).flatMap((target) => {
      // An exercise may name a page of any book, which is known only once it has been fetched.
      if (target.kind === "exercise" || target.kind === "h5p") return books;
      const holders = (target.kind === "page" && target.document && survey.holders.get(target.document)) || [];
      return holders.includes(book) ? [] : holders.slice(-1);
    }),
  );
  return books.filter((other) => other !== book && linked.has(other) && !originOf(other, survey));
}
