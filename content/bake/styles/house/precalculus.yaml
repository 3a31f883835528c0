extends: openstax

notes:
  try:
    label: { en: "Try It ", es: "Inténtelo " }
    number: { format: "%{count}", reset: section }
    title: [h3.os-title: [os-title-label: "%{label}", os-number: "#%{number}"]]
    solutions: book
    exercises: { solution: [a.os-number: "%{note}", os-divider: ". "] }
  how-to-notitle: { en: How To, es: Cómo }
  qa: { en: Q&A, es: Preguntas y respuestas }
  media-notitle: { en: Media, es: Media }

labels:
  en: { section_exercises: "%{number} Section Exercises" }
  es: { section_exercises: "%{number} Ejercicios de sección" }

figures:
  number: { format: "%{count}", reset: page }

tables:
  number: { format: "%{count}", outside: "%{count}", reset: page }
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

examples:
  number: { format: "%{count}", reset: section }

rename: { ".review-exercises section > h4": h5 }

exercises:
  .section-exercises, .review-exercises, .practice-test: { number: { reset: page }, solutions: book }

discard: [section.coreq-skills]

addClasses: { ":is(.try, .section-exercises, .review-exercises) $solution table": unnumbered }

sectionPages:
  - { collect: section-exercises, inPlace: true, title: "%{section_exercises}" }

chapterPages:
  - name: chapter-review
    title: { en: Chapter Review, es: Revisión del capítulo }
    pages:
      - { kind: glossary }
      - { collect: key-equations }
      - { collect: key-concepts, cluster: section, wrap: true }
  - name: exercises
    title: { en: Exercises, es: Ejercicios }
    pages:
      - { collect: review-exercises, title: { en: Review Exercises, es: Ejercicios de repaso } }
      - { collect: practice-test, title: { en: Practice Test, es: Examen de práctica } }

bookPages:
  - kind: solutions
    keepEmpty: true
    name: solution
    areas:
      - from: .try
        title: { en: "Try It ", es: "Inténtelo " }
        class: os-module-reset-solution-area os-try-solution-area
        sectionTitles: true
      - { from: .section-exercises, title: "%{section_exercises}", cluster: section }
      - { from: .review-exercises, title: "%{review_exercises}" }
      - { from: .practice-test, title: { en: Practice Test, es: Examen de práctica } }
  - { kind: index }

openings: { elements: &marked ".try, .section-exercises, .os-eoc, .os-eob", inlineLists: *marked }

directions: [mark-math-in-paragraphs, announce-marked-text, number-steps]

print:
  colors: { primary: "#17507a", accent: "#a8481c" }
