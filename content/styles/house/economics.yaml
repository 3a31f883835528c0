introduction: { outline: false, before: $note.chapter-objectives }

notes:
  linkup: Link It Up
  bringhome: Bring It Home
  clearup: Clear It Up
  workout: Work It Out
  chapter-objectives: Chapter Objectives

chapterPages:
  - { kind: glossary, title: Key Terms }
  - { collect: summary, title: Key Concepts and Summary, cluster: section }
  - { collect: self-check-questions, title: Self-Check Questions }
  - { collect: review-questions, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }

bookPages:
  - { kind: solutions }
  - { collect: references, cluster: chapter }
  - { kind: index }
