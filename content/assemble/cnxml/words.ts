const ENGLISH = {
  references: "References",
  seeAlso: "See also",
  source: "source",
  in: "In",
  editor: "Ed.",
  edition: "ed.",
  volume: "Vol.",
  number: "No.",
  chapter: "Chap.",
  page: "p.",
  pages: "pp.",
  mastersThesis: "Master’s thesis",
  phdThesis: "Doctoral dissertation",
  technicalReport: "Technical report",
  unpublished: "Unpublished manuscript",
  true: "True",
  false: "False",
};

/** The few words that converting adds to a page. Everything else is a style's to label. */
export type Words = typeof ENGLISH;

const WORDS = new Map<string, Words>([
  [
    "es",
    {
      references: "Referencias",
      seeAlso: "Véase también",
      source: "fuente",
      in: "En",
      editor: "Ed.",
      edition: "ed.",
      volume: "Vol.",
      number: "N.º",
      chapter: "Cap.",
      page: "p.",
      pages: "pp.",
      mastersThesis: "Tesis de maestría",
      phdThesis: "Tesis doctoral",
      technicalReport: "Informe técnico",
      unpublished: "Manuscrito inédito",
      true: "Verdadero",
      false: "Falso",
    },
  ],
  [
    "pl",
    {
      references: "Bibliografia",
      seeAlso: "Zobacz też",
      source: "źródło",
      in: "W:",
      editor: "red.",
      edition: "wyd.",
      volume: "t.",
      number: "nr",
      chapter: "rozdz.",
      page: "s.",
      pages: "s.",
      mastersThesis: "Praca magisterska",
      phdThesis: "Rozprawa doktorska",
      technicalReport: "Raport techniczny",
      unpublished: "Praca nieopublikowana",
      true: "Prawda",
      false: "Fałsz",
    },
  ],
]);

export function wordsFor(language: string): Words {
  return WORDS.get(language.toLowerCase().replace(/[-_].*/, "")) ?? ENGLISH;
}
