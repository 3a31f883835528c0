extends: openstax

notes:
  link-to-learning: Link to Learning
  middle-ground: Finding a Middle Ground
  milestone: Milestone
  get-connected: Get Connected!
  insider-perspective: Insider Perspective

citations: { separator: ", " }

exercises:
  .review-questions: { number: { name: questions }, solutions: book }
  .critical-thinking: { number: { name: questions }, solutions: linked }

equations: { title: null }

objectives: { show: plain }

figures: { order: final }

tables: { order: final }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }
  - { collect: suggested-reading, title: Suggestions for Further Study }

bookPages:
  - { kind: solutions, keepEmpty: true }
  - { kind: citations, name: reference }
  - { kind: index }

directions: [announce-marked-text]

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
