notes:
  try: { en: "Try It ", es: "Inténtelo " }
  how-to-notitle: { en: How To, es: Cómo }
  qa: { en: Q&A, es: Preguntas y respuestas }
  media-notitle: { en: Media, es: Media }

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
  - { kind: solutions, name: solution }
  - { kind: index }

openings: { elements: $book, inlineLists: $book }

directions: [mark-math-in-paragraphs]
