extends: openstax

notes:
  boxed-feature: {}
  media-feature: {}
  unfolding-casestudy: Jak postąpisz w tym przypadku?
  clinical-tip: Z praktyki klinicznej

exercises:
  .unfolding-casestudy: { solutions: book }
  .review-questions: { solutions: book }

objectives: { select: section.learning-objectives, title: null, show: numbered }

equations: { title: null }

figures: { order: source }

tables: { order: source }

links: { $note: "%{note} %{title}", $page: "%{module} %{number} %{title}" }

index: { symbols: '^\P{L}' }

chapterPages:
  - { collect: chapter-summary, title: Podsumowanie rozdziału }
  - { collect: suggested-reading, title: "Chcesz wiedzieć więcej?", unwrap: true, sort: true }
  - { kind: glossary }
  - { collect: review-questions, title: Sprawdź się! }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .unfolding-casestudy, title: "Jak postąpisz w tym przypadku?" }
      - { from: .review-questions, title: Sprawdź się! }
  - collect: references
    cluster: chapter
    clusterTitle: [os-part-text: "%{chapter} ", os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
    link: true
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }

openings: { elements: $book }

directions: [unwrap-lone-paragraphs, flatten-definitions]
