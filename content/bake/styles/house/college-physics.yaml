extends: openstax

notes:
  interactive: PhET Explorations

exercises:
  "[data-element-type=check-understanding]":
    number: false
    heading: ["h3.os-title[title]": [os-title-label: Check Your Understanding]]
    solution: ["h4.solution-title[title]": [os-text: "%{solution}"]]
  .conceptual-questions: { solutions: discard }
  .problems-exercises: { solutions: discard }

introduction: { outlineObjectives: true }

objectives: { show: plain }

addClasses:
  ":is(.section-summary, .conceptual-questions, .problems-exercises, .ap-test-prep) $equation": unnumbered

chapterPages:
  - { kind: glossary, title: Glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: conceptual-questions, title: Conceptual Questions, cluster: section }
  - { collect: problems-exercises, title: Problems & Exercises, cluster: section }

bookPages:
  - { kind: index }

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#25476a", accent: "#9a3b26" }
