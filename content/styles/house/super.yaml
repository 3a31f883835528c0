notes:
  link-to-learning: Link to Learning

chapterPages:
  - name: chapter-review
    title: Chapter Review
    pages:
