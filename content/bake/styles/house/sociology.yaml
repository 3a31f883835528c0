extends: openstax

notes:
  sociological-research: Sociological Research
  sociology-real-world: Sociology in the Real World
  sociology-big-picture: Big Picture
  sociology-policy-debate: Social Policy and Debate

exercises:
  .section-quiz: { solutions: book, keep: odd, markDiscarded: true }
  .short-answer: { solutions: linked, keep: odd, markDiscarded: true }

equations: { title: null }

otherNotes: ignored

figures: { order: final }

tables: { order: final, number: { outside: "%{count}" } }

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: section-quiz, title: Section Quiz, cluster: section }
  - { collect: short-answer, title: Short Answer, cluster: section }
  - { collect: further-research, cluster: section }
  - { collect: references, cluster: section }

bookPages:
  - { kind: solutions, keepEmpty: true, name: solution }
  - { kind: index }

directions: [number-steps]

print:
  colors: { primary: "#4a3a7a", accent: "#1c6b63" }
