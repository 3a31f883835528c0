labels:
  en: { example: Worked Example, chapter_outline: Chapter Contents }

notes:
  why-chapter: Why This Chapter?
  chemistry-matters: Chemistry Matters
  working-problems: Working Problems

tables: { captionOnTop: true }

questions: { partLetter: (a) }

exercises:
  .section-exercises:
    number: &number { name: problems, format: "%{chapter}-%{count}" }
    solutions: book
    problem: &prefix [a.os-prefix: [os-label: "%{problem}", os-number: "%{number}"]]
    solution: *prefix
  .os-eoc: { number: *number, solutions: discard, problem: *prefix }

sectionPages:
  - { collect: section-exercises, title: "" }

links:
  $page: "%{section} %{number}"

chapterPages:
  - { collect: chemistry-matters, title: Chemistry Matters, keepTitles: true }
  - { collect: key-terms, title: Key Terms }
  - { collect: summary }
  - { collect: summary-reactions, title: Summary of Reactions }
  - { collect: visualizing-chemistry, title: Visualizing Chemistry }
  - { collect: mechanism-problems, title: Mechanism Problems }
  - { collect: energy-reaction, title: Energy Diagrams and Reaction Mechanisms }
  - { collect: additional-problems, title: Additional Problems }
  - { collect: general-problems, title: General Problems }
  - { collect: preview-carbonylchemistry, title: Preview of Carbonyl Chemistry }
  - { collect: practice-scientific, title: Practice Your Scientific Analysis and Reasoning, cluster: section }

bookPages:
  - { kind: solutions }
  - { kind: index }

openings: { elements: $book }

directions:
  [mark-math-in-paragraphs, add-running-heads, mark-links-by-target, subtitle-generated-pages, caption-mechanisms-above]
