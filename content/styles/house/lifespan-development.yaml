notes:
  link-to-learning: Link to Learning
  it-depends: It Depends
  intersections-contexts: Intersections and Contexts
  life-hacks: Life Hacks

questions: { answerLetters: with-solution }

exercises:
  .os-eoc: { solutions: book }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Review Questions }
  - { collect: check-understanding, title: Check Your Understanding Questions }
  - { collect: personal-application, title: Personal Application Questions }
  - { collect: essay-questions, title: Essay Questions }

bookPages:
  - { kind: solutions }
  - { kind: index }
