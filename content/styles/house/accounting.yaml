notes:
  your-turn: Your Turn
  concepts-practice: Concepts In Practice
  continuing-application: Continuing Application
  ethical-considerations: Ethical Considerations
  ifrs-connection: IFRS Connection
  link-to-learning: Link to Learning
  think-through: Think It Through

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Summary, cluster: section }
  - { collect: multiple-choice, title: Multiple Choice }
  - { collect: questions, title: Questions }
  - { collect: exercise-set-a, title: Exercise Set A }
  - { collect: exercise-set-b, title: Exercise Set B }
  - { collect: problem-set-a, title: Problem Set A }
  - { collect: problem-set-b, title: Problem Set B }
  - { collect: thought-provokers, title: Thought Provokers }

bookPages:
  - { kind: solutions }
  - { kind: index }

directions: [mark-first-elements]
