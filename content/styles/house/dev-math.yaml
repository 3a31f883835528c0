notes:
  try: "Try It "
  manipulative-math: Manipulative Mathematics
  howto: How To
  media-2: Media
  be-prepared: "Be Prepared "
  links-to-literacy: Links To Literacy

chapterPages:
  - name: chapter-review
    title: Chapter Review
    pages:
      - { kind: glossary }
      - { collect: key-concepts, cluster: section, wrap: true }
  - name: exercises
    title: Exercises
    pages:
      - { collect: review-exercises, title: Review Exercises }
      - { collect: practice-test, title: Practice Test }

bookPages:
  - { kind: solutions }
  - { kind: index }

openings: { elements: $book, inlineLists: $book }

directions: [number-steps, mark-math-in-paragraphs]
