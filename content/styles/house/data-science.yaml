notes:
  exploring-further: Exploring Further
  python-feature: Python Code

chapterPages:
  - { kind: glossary }
  - { collect: group-project, title: Group Project }
  - { collect: quantitative-problems, title: Quantitative Problems }

bookPages:
  - { kind: solutions }
  - { kind: index }
