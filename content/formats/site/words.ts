import { type Labels, labelsFor } from "../../book/labels.ts";

const en = {
  locale: "en",
  skip: "Skip to the text",
  search: "Search",
  searchThisBook: "Search this book",
  searching: "Searching…",
  searchFailed: "The search index could not be loaded.",
  noResults: "Nothing was found.",
  results: "Results: {count}",
  close: "Close",
  darkMode: "Dark mode",
  previous: "Previous",
  next: "Next",
  previousAndNext: "Previous and next page",
  startReading: "Start reading",
  downloads: "Downloads",
  wordFiles: "Word files, one for each page",
  slides: "Slides, one deck for each chapter",
  pageAsWord: "This page as a Word file",
  inGlossary: "Show in the glossary",
  embedded: "Embedded content",
};

/** The words of the site's own controls. */
export type Words = typeof en & Labels;

const es: typeof en = {
  locale: "es",
  skip: "Saltar al texto",
  search: "Buscar",
  searchThisBook: "Buscar en este libro",
  searching: "Buscando…",
  searchFailed: "No se pudo cargar el índice de búsqueda.",
  noResults: "No se encontró nada.",
  results: "Resultados: {count}",
  close: "Cerrar",
  darkMode: "Modo oscuro",
  previous: "Anterior",
  next: "Siguiente",
  previousAndNext: "Página anterior y siguiente",
  startReading: "Empezar a leer",
  downloads: "Descargas",
  wordFiles: "Archivos de Word, uno por página",
  slides: "Diapositivas, una presentación por capítulo",
  pageAsWord: "Esta página como archivo de Word",
  inGlossary: "Ver en el glosario",
  embedded: "Contenido incrustado",
};

const pl: typeof en = {
  locale: "pl",
  skip: "Przejdź do tekstu",
  search: "Szukaj",
  searchThisBook: "Szukaj w tej książce",
  searching: "Wyszukiwanie…",
  searchFailed: "Nie udało się wczytać indeksu wyszukiwania.",
  noResults: "Niczego nie znaleziono.",
  results: "Wyniki: {count}",
  close: "Zamknij",
  darkMode: "Tryb ciemny",
  previous: "Wstecz",
  next: "Dalej",
  previousAndNext: "Poprzednia i następna strona",
  startReading: "Zacznij czytać",
  downloads: "Do pobrania",
  wordFiles: "Pliki Word, po jednym dla każdej strony",
  slides: "Slajdy, po jednej prezentacji dla każdego rozdziału",
  pageAsWord: "Ta strona jako plik Word",
  inGlossary: "Pokaż w słowniku",
  embedded: "Osadzona treść",
};

const WORDS = new Map(Object.entries({ en, es, pl }));

/** `es-MX` gives `es`. */
export function baseLanguage(language: string): string {
  return language.toLowerCase().split(/[-_]/)[0] ?? "";
}

export function wordsFor(language: string): Words {
  return { ...labelsFor(language), ...(WORDS.get(baseLanguage(language)) ?? en) };
}
