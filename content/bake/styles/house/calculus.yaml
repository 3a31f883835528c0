extends: openstax

notes:
  media-2: { en: Media, es: Medios }
  problem-solving: { en: Problem-Solving Strategy, es: Estrategia de resolución de problemas }
  project: { en: Student Project, es: Proyecto de estudiante }
  theorem: { label: { en: Theorem, es: Teorema }, number: {} }
  checkpoint:
    label: { en: Checkpoint, es: Punto de control }
    number: {}
    solutions: book
    exercises: { discard: "[data-type=commentary]" }

objectives: { show: numbered }

equations: { title: [os-number: "(%{number})"] }

exercises:
  .section-exercises, .review-exercises: { solutions: book }

links:
  .theorem: "%{title}"

sectionPages:
  - { collect: section-exercises, inPlace: true }

chapterPages:
  - name: chapter-review
    title: { en: Chapter Review, es: Revisión del capítulo }
    pages:
      - { kind: glossary }
      - { collect: key-equations }
      - { collect: key-concepts, cluster: section, wrap: true }
      - { collect: review-exercises, title: { en: Review Exercises, es: Ejercicios de repaso } }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .checkpoint, title: "%{checkpoint}" }
      - { from: .section-exercises, title: "%{section_exercises}", cluster: section }
      - { from: .review-exercises, title: "%{review_exercises}" }
  - { kind: index }

openings: { elements: ".section-exercises, .os-eob" }

directions: [mark-math-in-paragraphs, number-steps]

print:
  colors: { primary: "#17507a", accent: "#a8481c" }
