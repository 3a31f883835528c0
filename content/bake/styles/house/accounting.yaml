extends: openstax

notes:
  your-turn: Your Turn
  concepts-practice: Concepts In Practice
  continuing-application: Continuing Application
  ethical-considerations: Ethical Considerations
  ifrs-connection: IFRS Connection
  link-to-learning: Link to Learning
  think-through: Think It Through

exercises:
  .multiple-choice: { solutions: book }
  .questions: { solutions: book }
  .exercise-set-a: { solutions: linked, problem: [os-text: EA, os-number: "%{number}", os-divider: ". "] }
  .exercise-set-b: { solutions: linked, problem: [os-text: EB, os-number: "%{number}", os-divider: ". "] }
  .problem-set-a: { solutions: linked, problem: [os-text: PA, os-number: "%{number}", os-divider: ". "] }
  .problem-set-b: { solutions: linked, problem: [os-text: PB, os-number: "%{number}", os-divider: ". "] }
  .thought-provokers: { solutions: linked, problem: [os-text: TP, os-number: "%{number}", os-divider: ". "] }

openings: { elements: $book }

otherNotes: ignored

objectives: { show: plain }

figures: { order: source }

tables: { order: source }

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
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .multiple-choice, title: Multiple Choice }
      - { from: .questions, title: Questions }
  - { kind: index }

directions: [shorten-objective-links, number-steps]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
