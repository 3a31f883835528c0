extends: marketing

notes:
  marketing-dashboard: Analityka marketingowa
  marketing-practice: Z doświadczenia marketera
  companies-conscience: Etyczna firma
  link-to-learning: Sięgnij po więcej
  careers-marketing: null
  unit-opener: null
  word-document: null

links: { $note: "%{note} %{title}", $page: "%{module} %{number} %{title}" }

index: { symbols: '^\P{L}' }

citations: { endnotes: null, footnotes: .reference }

exercises:
  .knowledge-check: { appendixes: null }

sections: null

chapterPages:
  - { collect: chapter-summary, title: Podsumowanie rozdziału }
  - { kind: glossary }
  - { collect: marketing-discussion, title: Marketing w praktyce — przedyskutuj to }
  - { collect: critical-thinking, title: Ćwicz myślenie krytyczne }
  - { collect: marketing-plan, title: Plan marketingowy — ćwiczenia }
  - { collect: company-case, title: A na koniec — studium przypadku }
  - { name: references, select: aside.reference, keepEmpty: true }

bookPages:
  - kind: solutions
    name: solution
    keepEmpty: true
    areas: [{ from: .knowledge-check, title: "%{number} Sprawdź wiedzę", cluster: section }]
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }

ignoreClasses: [references]

directions: [unwrap-lone-paragraphs, flatten-definitions]
