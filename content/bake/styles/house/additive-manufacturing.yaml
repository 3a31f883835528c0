exercises:
  .os-eoc: { solutions: chapter }

chapterPages:
  - { collect: review-questions, title: Review Questions }
  - { collect: practice, title: Case Questions }
  - { collect: free-response, title: Discussion Questions }
  - { kind: solutions }
  - { collect: summary }
  - { collect: key-terms, title: Key Terms, cluster: section }

bookPages:
  - { kind: index }

directions: [bake-again, separate-key-terms]
