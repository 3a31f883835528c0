extends: openstax

notes:
  link-to-learning: Link to Learning

exercises:
  $note:
    problem: [{ os-title-label: "%{exercise} ", if: number }, os-number: "%{number}"]
    solution: [os-title-label: Answer]
  .os-eoc: { solutions: linked }

chapterPages:
  - name: chapter-review
    title: Chapter Review
    keepEmpty: true
    pages:
      - { collect: section-summary, title: Summary, cluster: section, wrap: true }
      - { collect: review-questions, title: Review Questions }
