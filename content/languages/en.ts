/** Texts by key. A nested key is read as `outer.inner`, and a label's forms stand under their grammatical cases. */
export interface LabelTree {
  readonly [key: string]: string | LabelTree;
}

/** Every word that Nisaba writes into a book. A language has them all, but may leave some `labels` to English. */
export type Language = typeof en;

// The wording is that of OpenStax's cookbook (MIT licence), so that its books keep their labels.
const labels: LabelTree = {
  figure: "Figure",
  table: "Table",
  appendix: "Appendix",
  preface: "Preface",
  theorem: "Theorem",
  solution: "Solution",
  problem: "Problem",
  section: "Section",
  chapter_outline: "Chapter Outline",
  toc_title: "Contents",
  example: "Example",
  exercise: "Exercise",
  equation: "Equation",
  chapter: "Chapter",
  unit: "Unit",
  checkpoint: "Checkpoint",
  chapter_review: "Chapter Review",
  learning_objectives: "Learning Objectives",
  stepwise_step_label: "Step",
  references: "References",
  answer_key_title: "Answer Key",
  eoc_chapter_review: "Chapter Review",
  eoc_exercises_title: "Exercises",
  eoc_composite_metadata_title: "Chapter Review",
  eoc_solutions_title: "Solutions",
  eoc_suggested_reading: "Suggestions for Further Study",
  eob_index_symbols_group: "Symbols",
  review_exercises: "Review Exercises",
  section_exercises: "Section %{number} Exercises",
  iframe_link_text: "Access multimedia content",
  handbook_outline_title: "Outline",
  context_lead_text: "Refer to ",
  lo_label_text: "LO ",
  figure_link_desc: "View %{figure}",
  table_link_desc: "View %{table}",
  section_link_desc: "Go to Section %{link_text}",
  unlabelled_link: "link",
  generic_link_desc: "Go to %{link_text}",
  email_link_desc: "Send email to %{email}",
  reference_link_desc: "Go to reference %{reference}",
  eoc: {
    glossary: "Key Terms",
    "key-equations": "Key Equations",
    summary: "Summary",
    "further-research": "Further Research",
    "key-concepts": "Key Concepts",
    references: "References",
    solutions: "Solutions",
    "section-exercises": "Section %{number} Exercises",
  },
  folio: {
    preface: "Preface",
    access_for_free: "Access for free at openstax.org",
  },
  eob: {
    references: "References",
    reference: "References",
  },
  index: {
    main: "Index",
  },
  annotation_icons: {
    "linguistic-icon": {
      title: "Language lens icon",
    },
    "culture-icon": {
      title: "Culture lens icon",
    },
    "dreaming-icon": {
      title: "Generating and capturing ideas icon",
    },
    "visual-icon": {
      title: "Visual learning style icon",
    },
    "speech-icon": {
      title: "Voice to text icon",
    },
    "auditory-icon": {
      title: "Auditory learning style icon",
    },
    "kinesthetic-icon": {
      title: "Kinesthetic learning style icon",
    },
  },
  screenreader: {
    end: "end",
    underline: "underline",
    "double-underline": "double underline",
    "public-domain": "public domain text",
    "student-sample": "student sample text",
    "annotation-text": "annotated text",
  },
};

export const en = {
  /** What a style calls things, such as figures and chapters. Styles read these by key, and may replace them. */
  labels,
  /** What converting CNXML adds to a page. */
  conversion: {
    references: "References",
    seeAlso: "See also",
    introduction: "Introduction",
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
    missingPicture: "Missing picture",
    missingFile: "Missing file",
    missingPage: "Missing page",
    brokenLink: "Broken link",
  },

  /** What an edition says of its sources. */
  attribution: {
    title: "Sources and Licenses",
    notice:
      "This book is an adaptation of the works below. Parts of them were selected, rearranged and renumbered, and titles and links may have been changed. Their authors have not endorsed it.",
    adaptedFrom: "Adapted, with changes, from",
    authors: "Authors",
    address: "Address",
    parts: "Parts used",
    permission: "Used with permission",
    without: "without",
  },
  /** What any format adds to a book. */
  book: {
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
    editedBy: "Edited by",
    translatedBy: "Translated by",
    printed: "print",
    online: "online",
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
    longDescription: "Description of the picture",
    quotationMarks: "“”",
  },
  /** The controls of the site. */
  site: {
    locale: "en",
    skip: "Skip to the text",
    search: "Search",
    searchThisBook: "Search this book",
    searching: "Searching…",
    searchFailed: "The search index could not be loaded.",
    noResults: "No results.",
    didYouMean: "Did you mean:",
    results: "Results: {count}",
    close: "Close",
    darkMode: "Dark mode",
    previous: "Previous",
    next: "Next",
    previousAndNext: "Previous and next page",
    cite: "Cite this page",
    startReading: "Start reading",
    downloads: "Downloads",
    /** By format. The site calls any other format by its title. */
    filesOf: { docx: "Word files, one for each page", pptx: "Slides, one deck for each chapter" } as Record<
      string,
      string
    >,
    pageAs: { docx: "This page as a Word file" } as Record<string, string>,
    inGlossary: "Show in the glossary",
    embedded: "Embedded content",
  },
  /** The sentences of an e-book's accessibility summary. */
  accessibility: {
    structure: "The text reflows, and has headings and a linked table of contents.",
    described: "Every picture has a text alternative.",
    undescribed: (missing: number, all: number) => `Pictures without a text alternative: ${missing} of ${all}.`,
    formulas: "Formulas are in MathML.",
  },
};
