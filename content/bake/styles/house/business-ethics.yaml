extends: openstax

footnotes: roman

notes:
  link-to-learning: Link to Learning
  ethics-across: Ethics Across Time and Cultures
  real-world: Cases from the Real World
  what-would: What Would You Do?

exercises:
  .assessment-questions: { solutions: book }

questions: { answerLetters: only, letterCase: upper }

citations: { endnotes: true }

equations: { title: null }

objectives: { show: plain }

figures: { order: source }

tables: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Summary, cluster: section }
  - { collect: assessment-questions, title: Assessment Questions }
  - { collect: references, title: Endnotes }

bookPages:
  - kind: solutions
    name: solution
    keepGroup: true
    pages:
      - { name: solution, select: $solution }
      - name: solutions
        select: "[data-type=question-solution]"
        areas: [{ from: .assessment-questions, title: Assessment Questions }]
  - { kind: index }

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
