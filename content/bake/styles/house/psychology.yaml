extends: openstax

notes:
  link-to-learning: Link to Learning
  dig-deeper: Dig Deeper
  everyday-connection: Everyday Connection
  what-do-you-think: What Do You Think?
  connect-the-concepts: Connect the Concepts

exercises:
  .review-questions, .critical-thinking, .personal-application: { solutions: discard }

tables:
  order: source
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

equations: { title: null }

otherNotes: ignored

figures: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }
  - { collect: personal-application, title: Personal Application Questions }

bookPages:
  - { collect: references, cluster: chapter }
  - { kind: index }

print:
  colors: { primary: "#4a3a7a", accent: "#1c6b63" }
