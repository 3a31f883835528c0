notes:
  link-to-learning: Link to Learning
  middle-ground: Finding a Middle Ground
  milestone: Milestone
  get-connected: Get Connected!
  insider-perspective: Insider Perspective

citations: { separator: ", " }

exercises:
  .review-questions, .critical-thinking: { solutions: book }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }
  - { collect: suggested-reading, title: Suggestions for Further Study }

bookPages:
  - { kind: solutions }
  - { kind: citations, name: reference }
  - { kind: index }

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
