notes:
  boxed-feature: {}
  unfolding-casestudy: Jak postąpisz w tym przypadku?
  clinical-tip: Z praktyki klinicznej

questions: { answerLetters: with-solution, letterSuffix: . }

exercises:
  .unfolding-casestudy: { solutions: book }
  .review-questions: { solutions: book }

objectives: { select: section.learning-objectives, title: null, show: numbered }

equations: { title: null }

chapterPages:
  - { collect: chapter-summary, title: Podsumowanie rozdziału }
  - { kind: glossary }
  - { collect: review-questions, title: Sprawdź się! }
  - { collect: suggested-reading, title: "Chcesz wiedzieć więcej?", unwrap: true, sort: true }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .unfolding-casestudy, title: "Jak postąpisz w tym przypadku?" }
      - { from: .review-questions, title: Sprawdź się! }
  - { collect: references, cluster: chapter }
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }
