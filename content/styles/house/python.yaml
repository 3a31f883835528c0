notes:
  guided-slides: Checkpoint
  learning-questions: Concepts in Practice
  practice-program: Try It

bookPages:
  - { kind: solutions }
  - { kind: index }
