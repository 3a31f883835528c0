/** The parts of a book that have a search of their own, and the selector that finds each. */
export const DEFAULT_SELECTORS = {
  book: "body",
  unit: 'div[data-type="unit"]',
  chapter: 'div[data-type="chapter"]',
  page: 'div[data-type="page"]',
  compositeChapter: 'div[data-type="composite-chapter"]',
  compositePage: 'div[data-type="composite-page"]',
  section: "section",
  figure: "figure",
  table: "table",
  note: '[data-type="note"]',
  example: '[data-type="example"]',
  exercise: '[data-type="exercise"]',
  problem: '[data-type="problem"]',
  solution: '[data-type="solution"]',
  equation: '[data-type="equation"]',
  term: 'span[data-type="term"]',
} as const;

export type Kind = keyof typeof DEFAULT_SELECTORS;

/** Selectors in place of the default ones. In each, `$` is the default. */
export type Selectors = Readonly<Partial<Record<Kind, string>>>;
