extends: college-physics-2e

discard: []

tables: { untouched: .preface table }

exercises:
  .ap-test-prep: { solutions: book }

openings: { elements: $book }

chapterPages:
  - { kind: glossary, title: Glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: conceptual-questions, title: Conceptual Questions, cluster: section }
  - { collect: problems-exercises, title: Problems & Exercises, cluster: section }
  - { collect: ap-test-prep, title: Test Prep for AP® Courses, cluster: section }
