extends: openstax

notes:
  check-understanding:
    label: &check { en: "Check Your Understanding ", es: "Compruebe Lo Aprendido " }
    number: {}
    solutions: book
  media-2: { en: Interactive, es: Interactivo }
  problem-solving: { en: Problem-Solving Strategy, es: Estrategia de Resolución De Problemas }

exercises:
  .review-conceptual-questions, .review-problems, .review-additional-problems, .review-challenge: { solutions: book }

figures: { order: final }

tables: { order: final }

chapterPages:
  - name: chapter-review
    title: { en: Chapter Review, es: Revisión Del Capítulo }
    pages:
      - { kind: glossary }
      - { collect: key-equations }
      - { collect: key-concepts, title: { en: Summary, es: Resumen }, cluster: section, wrap: true }
      - {
          collect: review-conceptual-questions,
          title: { en: Conceptual Questions, es: Preguntas Conceptuales },
          cluster: section,
          wrap: true,
        }
      - { collect: review-problems, title: { en: Problems, es: Problemas }, cluster: section, wrap: true }
      - { collect: review-additional-problems, title: { en: Additional Problems, es: Problemas Adicionales } }
      - { collect: review-challenge, title: { en: Challenge Problems, es: Problemas De Desafío } }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .check-understanding, title: *check }
      - { from: .review-conceptual-questions, title: { en: Conceptual Questions, es: Preguntas Conceptuales } }
      - { from: .review-problems, title: { en: Problems, es: Problemas } }
      - { from: .review-additional-problems, title: { en: Additional Problems, es: Problemas Adicionales } }
      - { from: .review-challenge, title: { en: Challenge Problems, es: Problemas De Desafío } }
  - { kind: index }

openings: { elements: ".os-eob :is([data-type=media], .os-figure:has(> .unnumbered))" }

ignoreClasses: [equation-callout]

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#25476a", accent: "#9a3b26" }
