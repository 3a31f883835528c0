extends: college-physics

introduction: { outlineObjectives: false }

discard: [section.ap-test-prep]

exercises:
  .problems-exercises: { solutions: book }
  .authentic-assessment: { number: { reset: group }, solutions: linked }

sections:
  .authentic-assessment: { heading: ["h3[title]": Authentic Assessment] }

openings: { elements: ":is(.os-eoc, .os-eob, .authentic-assessment) :is([data-type=media], img)" }

figures: { order: final }

tables: { order: final }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .problems-exercises, title: Problems & Exercises }
      - { from: .ap-test-prep, title: Test Prep for AP® Courses }
  - { kind: index }
