labels:
  en: { example: Worked Example, chapter_outline: Chapter Contents }

notes:
  why-chapter: Why This Chapter?
  chemistry-matters: Chemistry Matters
  working-problems: Working Problems

chapterPages:
  - { collect: chemistry-matters, title: "Chemistry Matters — Organic Foods: Risk versus Benefit", cluster: section }
  - { collect: key-terms, title: Key Terms, cluster: section }
  - { collect: summary, cluster: section }
  - { collect: summary-reactions, title: Summary of Reactions, cluster: section }
  - { collect: visualizing-chemistry, title: Visualizing Chemistry, cluster: section }
  - { collect: mechanism-problems, title: Mechanism Problems, cluster: section }
  - { collect: energy-reaction, title: Energy Diagrams and Reaction Mechanisms, cluster: section }
  - { collect: additional-problems, title: Additional Problems, cluster: section }
  - { collect: general-problems, title: General Problems, cluster: section }
  - { collect: practice-scientific, title: Practice Your Scientific Analysis and Reasoning, cluster: section }

bookPages:
  - { kind: solutions }
  - { kind: index }

openings: { elements: $book }

directions: [mark-math-in-paragraphs]
