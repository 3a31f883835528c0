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
  .self-check-questions: { number: { name: questions }, solutions: book }
  .review-questions, .critical-thinking, .problems: { number: { name: questions }, solutions: discard }
  $page.appendix:
    number: { appendix: "%{chapter}%{count}" }
    appendixes: true
    problem: [os-title-label: "%{exercise} ", os-number: "%{number}"]

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: self-check-questions, title: Pytania sprawdzające }
  - { collect: review-questions, title: Sprawdź wiedzę }
  - { collect: critical-thinking, title: Ćwicz myślenie krytyczne }
  - { collect: problems, title: Problemy }

bookPages:
  - { kind: solutions }
  - { collect: references, cluster: chapter }
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }

directions: [unwrap-lone-paragraphs, flatten-definitions]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
