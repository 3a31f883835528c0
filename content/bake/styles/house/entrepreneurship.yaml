extends: openstax

notes:
  are-you-ready: Are You Ready?
  what-can-do: What Can You Do?
  link-to-learning: Link to Learning
  entrepreneur-in-action: Entrepreneur In Action
  work-it-out: Work It Out

exercises:
  .review-questions, .discussion-questions, .case-questions: { number: { reset: page }, solutions: linked }

tables:
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

equations: { title: null }

otherNotes: ignored

objectives: { show: plain }

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: discussion-questions, title: Discussion Questions }
  - { collect: case-questions, title: Case Questions }
  - { collect: suggested-resources, title: Suggested Resources, cluster: section }

bookPages:
  - { kind: index }

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
