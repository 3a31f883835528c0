extends: openstax

notes:
  your-turn: { label: "Your Turn ", number: {} }
  people-mathematics: People in Mathematics
  who-knew: Who Knew?
  tech-check: Tech Check
  check-point: Checkpoint
  video: Video
  work-out: WORK IT OUT
  definition: DEFINITION
  formula: FORMULA

rename:
  section:is(.chapter-review, .chapter-test) section > h4[data-type=title]: h5

exercises:
  .your-turn, .section-exercises: { number: { reset: group }, solutions: book }
  .check-understanding: { solutions: book }
  .chapter-review, .chapter-test: { number: { reset: page }, solutions: book }

sectionPages:
  - { collect: section-exercises, inPlace: true }

examples: { appendixTitle: null }

unnumbered:
  - { within: "[data-type=injected-exercise]", select: figure }

addClasses:
  {
    ":is(.your-turn, .section-exercises, .chapter-review, .chapter-test) [data-type$=solution] :is(figure, table)": unnumbered,
  }

chapterPages:
  - name: chapter-summary
    title: Chapter Summary
    pages:
      - { collect: key-terms, title: Key Terms, cluster: section, wrap: true }
      - { collect: key-concepts, cluster: section, wrap: true }
      - { collect: eoc-videos, title: Videos, cluster: section, wrap: true }
      - { collect: formula-review, title: Formula Review, cluster: section, wrap: true }
      - { collect: projects, title: Projects }
      - { collect: chapter-review, title: Chapter Review }
      - { collect: chapter-test, title: Chapter Test }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .your-turn, title: "Your Turn ", cluster: note }
      - { from: .section-exercises, title: "%{section_exercises}", cluster: section }
      - { from: .chapter-review, title: Chapter Review }
      - { from: .chapter-test, title: Chapter Test }
      - { from: .check-understanding, title: Check Your Understanding }
  - { kind: index }

openings: { elements: $book }

directions: [mark-math-in-paragraphs]
