extends: openstax

introduction: { outline: false, before: $note.chapter-objectives }

notes:
  linkup: Sięgnij po więcej
  bringhome: Do przemyślenia
  clearup: Poznaj szczegóły
  workout: Krok po kroku
  chapter-objectives: { label: Cel dydaktyczny rozdziału, subtitle: false }
  learning-objectives: Cel dydaktyczny

figures: { order: final }

exercises:
  .self-check-questions, .problems: { number: { name: questions }, solutions: book }
  .summary, .review-questions, .critical-thinking: { number: { name: questions }, solutions: linked }
  $page.appendix:
    number: { appendix: "%{chapter}%{count}" }
    appendixes: true
    problem: [os-title-label: "%{exercise} ", os-number: "%{number}"]
    solution: []
    markSolved: true

objectives: { show: plain }

tables: { order: final }

links: { $note: "%{note} %{title}", $page: "%{module} %{number} %{title}" }

index: { symbols: '^\P{L}' }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: self-check-questions, title: Pytania sprawdzające }
  - { collect: review-questions, title: Sprawdź wiedzę }
  - { collect: critical-thinking, title: Ćwicz myślenie krytyczne }
  - { collect: problems, title: Problemy }

bookPages:
  - { kind: solutions, keepEmpty: true }
  - { collect: references, cluster: chapter }
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }

openings: { elements: "$chapter :is([data-type=media], .os-figure, .os-table:has(> table:not(.unnumbered))), .os-eob" }

directions: [unwrap-lone-paragraphs, flatten-definitions]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
