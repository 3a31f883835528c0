notes:
  click-and-explore: Click and Explore
  my-story: My Story
  americana: Americana
  defining-american: Defining American

exercises:
  .review-questions, .critical-thinking: { solutions: book, keep: odd, markDiscarded: true }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: { en: Review Questions, es: Preguntas de Revisión } }
  - { collect: critical-thinking, title: Critical Thinking Questions }

bookPages:
  - { kind: solutions, name: solution }
  - { kind: index }

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
