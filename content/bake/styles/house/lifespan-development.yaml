extends: openstax

notes:
  link-to-learning: Link to Learning
  it-depends: It Depends
  intersections-contexts: Intersections and Contexts
  life-hacks: Life Hacks

questions: { answerLetters: with-solution, letterSuffix: "" }

exercises:
  .os-eoc: { solutions: book }

tables:
  order: source
  caption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - os-divider: " "
    - os-caption: ["span[title]": "%{title}", { os-divider: " ", if: title }, text: "%{caption}"]
  appendixCaption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - os-divider: " "
    - os-title[title]: "%{title}"
    - os-divider: " "
    - os-caption: "%{caption}"

otherNotes: ignored

equations: { title: null }

objectives: { show: plain }

figures: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: check-understanding, title: Check Your Understanding Questions }
  - { collect: personal-application, title: Personal Application Questions }
  - { collect: essay-questions, title: Essay Questions }

bookPages:
  - { kind: solutions, keepEmpty: true }
  - { kind: index }

ignoreClasses: [references, indent-container]
