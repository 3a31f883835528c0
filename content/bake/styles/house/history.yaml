extends: openstax

notes:
  click-and-explore: Click and Explore
  my-story: My Story
  americana: Americana
  defining-american: Defining American

exercises:
  .review-questions: { number: { name: questions }, solutions: book, keep: odd, markDiscarded: true }
  .critical-thinking: { number: { name: questions }, solutions: linked }

equations: { title: null }

otherNotes: ignored

figures: { order: source }

tables: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: { en: Review Questions, es: Preguntas de Revisión } }
  - { collect: critical-thinking, title: Critical Thinking Questions }

bookPages:
  - { kind: solutions, keepEmpty: true, name: solution }
  - { kind: index }

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
