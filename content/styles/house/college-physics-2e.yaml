notes:
  interactive: PhET Explorations

extends: college-physics

introduction: { outlineObjectives: false }

exercises:
  .problems-exercises: { solutions: book }

discard: [section.ap-test-prep]

chapterPages:
  - { kind: glossary, title: Glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: conceptual-questions, title: Conceptual Questions, cluster: section }
  - { collect: problems-exercises, title: Problems & Exercises, cluster: section }

bookPages:
  - kind: solutions
    areas: [{ from: .problems-exercises, title: Problems & Exercises }]
  - { kind: index }

openings: { elements: ".os-eoc, .os-eob" }

directions: [mark-math-in-paragraphs]
