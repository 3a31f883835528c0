notes:
  interactive: PhET Explorations

extends: college-physics

introduction: { outlineObjectives: false }

exercises:
  .problems-exercises: { solutions: book }

chapterPages:
  - { kind: glossary, title: Glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: conceptual-questions, title: Conceptual Questions, cluster: section }
  - { collect: problems-exercises, title: Problems & Exercises, cluster: section }

bookPages:
  - kind: solutions
    areas: [{ from: .problems-exercises, title: Problems & Exercises }]
  - { kind: index }

openings: { elements: $book }

directions: [mark-math-in-paragraphs]
