extends: college-physics-2e

discard: []

tables: { order: chapter, wrapUnnumbered: false }

figures: { order: chapter }

sections: null

exercises:
  "[data-element-type=check-understanding]": { markSolved: true }
  .conceptual-questions: { solutions: linked }
  .ap-test-prep: { solutions: book }
  .authentic-assessment: null

openings: { elements: ".problems-exercises, .ap-test-prep, .os-eob" }

chapterPages:
  - { kind: glossary, title: Glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: conceptual-questions, title: Conceptual Questions, cluster: section }
  - { collect: problems-exercises, title: Problems & Exercises, cluster: section }
  - { collect: ap-test-prep, title: Test Prep for AP® Courses, cluster: section }

ignoreClasses: [authentic-assessment]
