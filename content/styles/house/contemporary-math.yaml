notes:
  your-turn: "Your Turn "
  people-mathematics: People in Mathematics
  who-knew: Who Knew?
  tech-check: Tech Check
  check-point: Checkpoint
  video: Video
  work-out: WORK IT OUT
  definition: DEFINITION
  formula: FORMULA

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
  - { kind: solutions }
  - { kind: index }

openings: { elements: $book }

directions: [mark-math-in-paragraphs]
