extends: openstax

introduction: { outline: false, before: $note.chapter-objectives }

notes:
  try:
    label: { en: "Try It ", es: "Inténtelo " }
    numberOf: $example
    title: &numbered [h3.os-title: [os-title-label: "%{label}", os-number: "%{number}"]]
    subtitle: false
    solutions: discard
    exercises: { markSolved: true }
  statistics.lab:
    within: .stats-labs
    label: &lab { en: "Stats Lab ", es: "Laboratorio de estadística " }
    number: { format: "%{count}" }
    title: *numbered
    subtitle: untouched
  lab: *lab
  collab: { label: { en: Collaborative Exercise, es: Ejercicio colaborativo }, subtitle: false }
  calculator: { en: "Using the TI-83, 83+, 84, 84+ Calculator", es: "Uso de las calculadoras TI-83, 83+, 84, 84+" }
  chapter-objectives: { label: { en: Chapter Objectives, es: Objetivos del capítulo }, subtitle: false }

exercises:
  $example:
    problem: ["h4[problem-title]": [os-title-label: "%{problem}"]]
  .practice, .bring-together-exercises, .free-response, .bring-together-homework: { solutions: chapter }

figures: { order: final }

chapterPages:
  - { kind: glossary }
  - { collect: summary, title: { en: Chapter Review, es: Repaso del capítulo }, cluster: section }
  - { collect: formula-review, title: { en: Formula Review, es: Repaso de fórmulas }, cluster: section }
  - { collect: practice, title: { en: Practice, es: Práctica }, cluster: section }
  - {
      collect: bring-together-exercises,
      title: { en: "Bringing It Together: Practice", es: "Uniéndolo todo: Práctica" },
    }
  - { collect: free-response, title: { en: Homework, es: Tarea para la casa }, cluster: section }
  - {
      collect: bring-together-homework,
      title: { en: "Bringing It Together: Homework", es: "Resúmalo todo: tarea para la casa" },
    }
  - { collect: references, cluster: section }
  - { kind: solutions }
  - { collect: stats-labs, title: { en: Stats Labs, es: Laboratorios de estadística }, late: true }
  - { collect: excel-labs, title: { en: Excel Labs, es: Laboratorios de Excel }, keepTitles: true, late: true }

bookPages:
  - { kind: index }

openings: { elements: ".free-response, .bring-together-homework, .os-solutions-container" }

ignoreClasses: [finger]

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#17507a", accent: "#a8481c" }
