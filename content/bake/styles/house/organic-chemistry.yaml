extends: openstax

labels:
  en: { example: Worked Example, chapter_outline: Chapter Contents }

notes:
  dedication-page: {}
  why-chapter: Why This Chapter?
  chemistry-matters: Chemistry Matters
  working-problems: Working Problems

tables: { captionOnTop: numbered, order: final }

questions: { partLetter: (a) }

exercises:
  .section-exercises: &solved
    number: &number { name: problems, format: "%{chapter}-%{count}" }
    solutions: book
    problem: &prefix [a.os-prefix: [os-label: "%{problem}", os-number: "%{number}"]]
    solution: *prefix
  .os-eoc: { number: *number, solutions: linked, problem: *prefix, solution: *prefix }
  .visualizing-chemistry, .additional-problems, .preview-carbonylchemistry: *solved

equations: { title: null }

figures: { order: final }

sectionPages:
  - { collect: section-exercises, inPlace: true, title: "" }

links:
  $page: "%{section} %{number}"
  $page.appendix: "%{appendix} %{number}"

chapterPages:
  - { collect: chemistry-matters, title: Chemistry Matters, keepTitles: true }
  - { collect: key-terms, title: Key Terms }
  - { collect: key-equations }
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
  - { kind: solutions, keepEmpty: true }
  - { kind: index }

openings: { elements: $book }

directions:
  - mark-math-in-paragraphs
  - add-running-heads
  - mark-links-by-target
  - subtitle-generated-pages
  - caption-mechanisms-above
  - number-steps
