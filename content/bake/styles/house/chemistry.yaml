extends: openstax

notes:
  link-to-learning: { en: Link to Learning, es: Enlace al aprendizaje }
  everyday-life: { en: Chemistry in Everyday Life, es: La química en la vida cotidiana }
  chemist-portrait: { en: Portrait of a Chemist, es: Retrato de un químico }
  sciences-interconnect: { en: How Sciences Interconnect, es: Cómo se interconectan las ciencias }

exercises:
  section.exercises: { solutions: book }

figures: { order: final }

tables: { order: final }

chapterPages:
  - { kind: glossary }
  - { collect: key-equations }
  - { collect: summary, cluster: section }
  - { collect: exercises, title: { en: Exercises, es: Ejercicios }, cluster: section }

bookPages:
  - { kind: solutions, keepEmpty: true, name: solution }
  - { kind: index }

openings: { elements: ".os-eob, $solution" }

directions: [number-steps, mark-math-in-paragraphs]

print:
  colors: { primary: "#14586b", accent: "#a03a3a" }
