extends: openstax

objectives: { show: plain }

figures: { order: source }

tables: { order: source }

equations: { title: null }

exercises:
  $note:
    number: { reset: group }
    problem: [{ os-title-label: "%{exercise} ", if: number }, os-number: "%{number}"]
    solution: [os-title-label: "%{solution}"]
  .os-eoc: { solutions: book }

chapterPages:
  - { collect: summary }
  - { collect: review-questions, title: Review Questions }
  - { collect: free-response, title: Discussion Questions }
  - { collect: practice, title: Case Questions }
  - { collect: key-terms, title: Key Terms, cluster: section }

bookPages:
  - kind: solutions
    keepGroup: true
    areas:
      - { from: .review-questions, title: Review Questions }
      - { from: .practice, title: Case Questions }
      - { from: .free-response, title: Discussion Questions }
  - { kind: index }

directions: [separate-key-terms]
