extends: openstax

notes:
  boxed-feature: {}
  download-file: {}
  exploring-further: Exploring Further
  python-feature: Python Code

discard: ["[data-solution-type=summary]"]

questions: { answerLetters: with-solution, letterSuffix: ., partLetter: a. }

exercises:
  $example:
    problem: ["h4[problem-title]": [os-title-label: "%{problem}"]]
  .chapter-review, .critical-thinking, .quantitative-problems: { number: { reset: page }, solutions: book }

objectives: { select: section.learning-objectives, title: null, show: numbered }

tables:
  order: source
  containers: [top-titled, top-captioned, column-header, unstyled, vertically-tight]
  caption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - os-divider: " "
    - os-title[title]: "%{title}"
    - { os-divider: " ", if: title }
    - os-caption: "%{caption}"

otherNotes: ignored

figures: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: group-project, title: Group Project }
  - { collect: chapter-review, title: Chapter Review }
  - { collect: critical-thinking, title: Critical Thinking }
  - { collect: quantitative-problems, title: Quantitative Problems }
  - { collect: references, unwrap: true, sort: true }

bookPages:
  - kind: solutions
    keepGroup: true
    areas:
      - { from: .chapter-review, title: Chapter Review }
      - { from: .critical-thinking, title: Critical Thinking }
      - { from: .quantitative-problems, title: Quantitative Problems }
  - { kind: index }

directions: [number-units-in-contents-only]
