extends: openstax

notes:
  try: { label: "Try It ", number: {}, solutions: book }
  manipulative-math: Manipulative Mathematics
  howto: How To
  media-2: Media
  be-prepared: { label: "Be Prepared ", number: {}, solutions: book }
  links-to-literacy: Links To Literacy

exercises:
  $example: { discard: "$solution > [data-type=title]" }
  .section-exercises, .review-exercises, .practice-test: { solutions: book }

figures: { order: final }

tables: { order: final }

sectionPages:
  - { collect: section-exercises, inPlace: true }

rename: { ".review-exercises section > h4": h5 }

chapterPages:
  - name: chapter-review
    title: Chapter Review
    pages:
      - { kind: glossary }
      - { collect: key-concepts, cluster: section, clusterHeading: h4, wrap: true }
  - name: exercises
    title: Exercises
    pages:
      - { collect: review-exercises, title: Review Exercises }
      - { collect: practice-test, title: Practice Test }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .be-prepared, title: "Be Prepared " }
      - { from: .try, title: "Try It " }
      - { from: .section-exercises, title: "%{section_exercises}", cluster: section }
      - { from: .review-exercises, title: Review Exercises }
      - { from: .practice-test, title: Practice Test }
  - { kind: index }

openings:
  elements: ":is(.try, .be-prepared, .section-exercises, .os-eoc, .os-eob, $example) :is([data-type=media], .os-figure:has(> .unnumbered)), $example :has(> table:not(.unnumbered), > figure)"
  inlineLists: .try, .be-prepared, .section-exercises, .os-eoc, .os-eob, $example

directions: [number-steps, mark-math-in-paragraphs]

print:
  colors: { primary: "#17507a", accent: "#a8481c" }
