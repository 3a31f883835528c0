extends: openstax

notes:
  link-to-learning: Link to Learning
  astronomy-basics: Astronomy Basics
  making-connections: Making Connections
  seeing-for-yourself: Seeing for Yourself
  voyagers-in-astronomy: Voyagers in Astronomy

exercises:
  .review-questions, .thought-questions, .figuring-for-yourself: { solutions: linked }

objectives: { show: plain }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: further-exploration, title: For Further Exploration }
  - { collect: group-activities, title: Collaborative Group Activities }
  - name: exercises
    title: Exercises
    pages:
      - { collect: review-questions, title: Review Questions }
      - { collect: thought-questions, title: Thought Questions }
      - { collect: figuring-for-yourself, title: Figuring for Yourself }

bookPages:
  - { kind: index }

directions: [mark-math-in-paragraphs, announce-marked-text]

print:
  colors: { primary: "#25476a", accent: "#9a3b26" }
