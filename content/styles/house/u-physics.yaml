notes:
  check-understanding: { en: "Check Your Understanding ", es: "Compruebe Lo Aprendido " }
  media-2: { en: Interactive, es: Interactivo }
  problem-solving: { en: Problem-Solving Strategy, es: Estrategia de Resolución De Problemas }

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
  - { kind: solutions }
  - { kind: index }

directions: [mark-math-in-paragraphs]
