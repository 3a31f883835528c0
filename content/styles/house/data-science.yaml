notes:
  exploring-further: Exploring Further
  python-feature: Python Code

discard: ["[data-solution-type=summary]"]

questions: { answerLetters: with-solution, partLetter: a. }

exercises:
  $example:
    problem: ["h4[problem-title]": [os-title-label: "%{problem}"]]
  .chapter-review, .critical-thinking, .quantitative-problems: { number: { reset: page }, solutions: book }

chapterPages:
  - { kind: glossary }
  - { collect: group-project, title: Group Project }
  - { collect: chapter-review, title: Chapter Review }
  - { collect: critical-thinking, title: Critical Thinking }
  - { collect: quantitative-problems, title: Quantitative Problems }

bookPages:
  - kind: solutions
    areas:
      - { from: .chapter-review, title: Chapter Review }
      - { from: .critical-thinking, title: Critical Thinking }
      - { from: .quantitative-problems, title: Quantitative Problems }
  - { kind: index }
