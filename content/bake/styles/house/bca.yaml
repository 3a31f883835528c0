extends: openstax

notes:
  real-application: Real-World Application
  spotlight-ethics: Spotlight on Ethics
  mac-tip: Mac Tip
  link-to-learning: Link to Learning

exercises:
  $note:
    problem: [{ os-title-label: "%{exercise} ", if: number }, os-number: "%{number}"]
    solution: [os-title-label: Answer]
  .os-eoc: { solutions: linked }

questions: { partLetter: A. }

equations: { title: null }

otherNotes: ignored

objectives: { show: plain }

figures: { order: source }

tables: { order: source }

chapterPages:
  - name: chapter-review
    title: Chapter Review
    pages:
      - { kind: glossary }
      - { collect: section-summary, title: Summary, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: review-questions, title: Review Questions }
      - { collect: conceptual-questions, title: Conceptual Questions }
      - { collect: you-try, title: Now You Try It }
      - { collect: practice-exercises, title: Practice Exercises }
      - { collect: written-questions, title: Written Questions }
      - { collect: case-exercises, title: Case Exercises }
      - { collect: extension-exercises, title: Extension Exercises }

bookPages:
  - { kind: index }
