extends: openstax

notes:
  future-tech: Future Technology
  global-connect: Global Connections
  is-ethics: Ethics in IS
  is-careers: Careers in IS
  link-to-learning: Link to Learning

questions: { answerLetters: with-solution, letterSuffix: "" }

exercises:
  .os-eoc: { number: { reset: group }, solutions: book }

equations: { title: null }

otherNotes: ignored

objectives: { show: plain }

figures: { order: source }

tables: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: check-understanding, title: Check Your Understanding Questions }
  - { collect: application-questions, title: Application Questions }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .review-questions, title: Review Questions }
      - { from: .check-understanding, title: Check Your Understanding Questions }
      - { from: .application-questions, title: Application Questions }
  - { kind: index }

openings: { elements: ".os-eoc, .os-eob" }
