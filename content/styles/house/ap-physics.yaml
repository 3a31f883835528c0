notes:
  interactive: PhET Explorations

extends: college-physics-2e

exercises:
  "[data-element-type=check-understanding]": { markSolved: true }
  .ap-test-prep: { solutions: book }

discard: []

chapterPages:
  - { kind: glossary, title: Glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: conceptual-questions, title: Conceptual Questions, cluster: section }
  - { collect: problems-exercises, title: Problems & Exercises, cluster: section }
  - { collect: ap-test-prep, title: Test Prep for AP® Courses, cluster: section }

bookPages:
  - kind: solutions
    areas:
      - { from: .problems-exercises, title: Problems & Exercises }
      - { from: .ap-test-prep, title: Test Prep for AP® Courses }
  - { kind: index }

directions: [mark-math-in-paragraphs]
