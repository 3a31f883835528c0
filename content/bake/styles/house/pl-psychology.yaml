extends: openstax

notes:
  link-to-learning: Sięgnij po więcej
  dig-deeper: Poznaj szczegóły
  everyday-connection: Wokół nas
  what-do-you-think: Co o tym sądzisz?
  connect-the-concepts: Połącz wątki

tables:
  order: source
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

exercises:
  .review-questions, .critical-thinking, .personal-application: { solutions: discard }

equations: { title: null }

links:
  $note: "%{note} %{title}"

otherNotes: ignored

figures: { order: source }

# The published indexes lack a few such terms.
index: { symbols: '^\P{L}', dropLookalikes: true }

chapterPages:
  - { kind: glossary }
  - { collect: summary, cluster: section }
  - { collect: review-questions, title: Sprawdź wiedzę }
  - { collect: critical-thinking, title: Ćwicz myślenie krytyczne }
  - { collect: personal-application, title: Rozwijaj się }

bookPages:
  - { collect: references, cluster: chapter }
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }

directions: [unwrap-lone-paragraphs, flatten-definitions]

print:
  colors: { primary: "#4a3a7a", accent: "#1c6b63" }
