const en = {
  contents: "Contents",
  cover: "Cover",
  coverOf: (title: string) => `Cover of ${title}`,
  titlePage: "Title page",
  startOfContent: "Start of content",
  index: "Index",
  pages: "Pages",
  license: "License",
  licensedUnder: "This book is licensed under",
  version: "Version",
  revised: "Last revised",
  readOnline: "Read online",
  outline: "Chapter outline",
  learningObjectives: "Learning objectives",
  figure: "Figure",
  table: "Table",
  continued: "continued",
  footnotes: "Footnotes",
  backToText: "Back to the text",
  video: "Watch the video",
  audio: "Listen to the recording",
  interactive: "Open the interactive content",
  picture: "View the picture",
  quotationMarks: "“”",
};

/** The words that a format adds to a book. The book's own labels, such as "Example", come from its style. */
export type Labels = typeof en;

const es: Labels = {
  contents: "Contenido",
  cover: "Cubierta",
  coverOf: (title) => `Cubierta de ${title}`,
  titlePage: "Portada",
  startOfContent: "Inicio del contenido",
  index: "Índice",
  pages: "Páginas",
  license: "Licencia",
  licensedUnder: "Este libro se publica bajo la licencia",
  version: "Versión",
  revised: "Última revisión",
  readOnline: "Leer en línea",
  outline: "Esquema del capítulo",
  learningObjectives: "Objetivos de aprendizaje",
  figure: "Figura",
  table: "Tabla",
  continued: "continuación",
  footnotes: "Notas",
  backToText: "Volver al texto",
  video: "Ver el video",
  audio: "Escuchar la grabación",
  interactive: "Abrir el contenido interactivo",
  picture: "Ver la imagen",
  quotationMarks: "«»",
};

const pl: Labels = {
  contents: "Spis treści",
  cover: "Okładka",
  coverOf: (title) => `Okładka książki ${title}`,
  titlePage: "Strona tytułowa",
  startOfContent: "Początek treści",
  index: "Skorowidz",
  pages: "Strony",
  license: "Licencja",
  licensedUnder: "Ta książka jest udostępniona na licencji",
  version: "Wersja",
  revised: "Ostatnia aktualizacja",
  readOnline: "Czytaj online",
  outline: "Treść rozdziału",
  learningObjectives: "Cele dydaktyczne",
  figure: "Ilustracja",
  table: "Tabela",
  continued: "ciąg dalszy",
  footnotes: "Przypisy",
  backToText: "Wróć do tekstu",
  video: "Obejrzyj film",
  audio: "Posłuchaj nagrania",
  interactive: "Otwórz materiał interaktywny",
  picture: "Zobacz ilustrację",
  quotationMarks: "„”",
};

/** `es-MX` gets Spanish, and a language without words of its own English. */
export function inLanguage<Words>(language: string, words: Record<"en" | "es" | "pl", Words>): Words {
  const base = language.toLowerCase().split(/[-_]/)[0];
  return base === "es" || base === "pl" ? words[base] : words.en;
}

export function labelsFor(language: string): Labels {
  return inLanguage(language, { en, es, pl });
}
