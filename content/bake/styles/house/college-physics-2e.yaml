extends: college-physics

introduction: { outlineObjectives: false }

discard: [section.ap-test-prep]

addClasses:
  ":is(.section-summary, .problems-exercises) $equation": unnumbered

exercises:
  .problems-exercises: { solutions: book }

openings: { elements: ".os-eoc, .os-eob" }

bookPages:
  - kind: solutions
    areas:
      - { from: .problems-exercises, title: Problems & Exercises }
      - { from: .ap-test-prep, title: Test Prep for AP® Courses }
  - { kind: index }
