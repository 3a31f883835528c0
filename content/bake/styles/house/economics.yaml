extends: openstax

introduction: { outline: false, before: $note.chapter-objectives }

notes:
  linkup: Link It Up
  bringhome: Bring It Home
  clearup: Clear It Up
  workout: Work It Out
  chapter-objectives: { label: Chapter Objectives, subtitle: false }

exercises:
  .self-check-questions, .problems: { number: { name: questions }, solutions: book }
  .summary, .review-questions, .critical-thinking: { number: { name: questions }, solutions: linked }
  $page.appendix:
    number: { appendix: "%{chapter}%{count}" }
    appendixes: true
    problem: [os-title-label: "%{exercise} ", os-number: "%{number}"]
    solution: []
    markSolved: true

figures: { order: final }

tables: { order: final }

chapterPages:
  - { kind: glossary, title: Key Terms }
  - { collect: summary, title: Key Concepts and Summary, cluster: section }
  - { collect: self-check-questions, title: Self-Check Questions }
  - { collect: review-questions, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }
  - { collect: problems, title: Problems }

bookPages:
  - { kind: solutions, keepEmpty: true }
  - { collect: references, cluster: chapter }
  - { kind: index }

openings: { elements: "$chapter :is([data-type=media], .os-figure, .os-table:has(> table:not(.unnumbered))), .os-eob" }

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
