extends: openstax

notes:
  guided-slides: Checkpoint
  learning-questions: Concepts in Practice
  practice-program: Try It

questions: { answerLetters: with-solution, letterSuffix: . }

exercises:
  .learning-questions: { number: { reset: section }, solutions: book }

equations: { title: null }

objectives: { show: plain }

figures: { order: source }

tables: { order: source }

footnotes: roman

bookPages:
  - { kind: solutions, keepEmpty: true, areas: [{ cluster: section }] }
  - { kind: index }

directions: [mark-code-language]
