notes:
  guided-slides: Checkpoint
  learning-questions: Concepts in Practice
  practice-program: Try It

questions: { answerLetters: with-solution, letterSuffix: . }

exercises:
  .learning-questions: { number: { reset: section }, solutions: book }

bookPages:
  - { kind: solutions, areas: [{ cluster: section }] }
  - { kind: index }
