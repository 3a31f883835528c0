extends: u-physics

notes:
  check-understanding: { label: &check "Sprawdź, czy rozumiesz " }
  media-2: Materiały pomocnicze
  problem-solving: Strategia rozwiązywania zadań

links:
  $page: "%{module} %{number} %{title}"
  $note: "%{note} %{title}"
  $note.check-understanding: "%{label} %{number}"

index: { symbols: '^\P{L}' }

# Its authors typed the label of each such note into its text.
discard: [".check-understanding $problem > p:first-child > strong:first-child"]

chapterPages:
  - name: chapter-review
    title: Podsumowanie rozdziału
    pages:
      - { kind: glossary }
      - { collect: key-equations }
      - { collect: key-concepts, title: Podsumowanie, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: review-conceptual-questions, title: Pytania, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: review-problems, title: Zadania, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: review-additional-problems, title: Zadania dodatkowe }
      - { collect: review-challenge, title: Zadania trudniejsze }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .check-understanding, title: *check }
      - { from: .review-conceptual-questions, title: Pytania }
      - { from: .review-problems, title: Zadania }
      - { from: .review-additional-problems, title: Zadania dodatkowe }
      - { from: .review-challenge, title: Zadania trudniejsze }
  - { kind: index, name: index-name, title: "%{index.name}", terms: "[cxlxt|index=name]" }
  - { kind: index, name: index-term, title: "%{index.term}", terms: ":not([cxlxt|index=name], [cxlxt|index=foreign])" }
  - { kind: index, name: index-foreign, title: "%{index.foreign}", terms: "[cxlxt|index=foreign]" }

openings: { elements: ":is(.os-eob, .os-eoc, $note) :is([data-type=media], :has(> .unnumbered))" }
