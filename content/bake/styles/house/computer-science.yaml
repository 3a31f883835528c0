extends: openstax

labels:
  en: { unit: Part }
  es: { unit: Parte }

notes:
  think-through: { en: Think It Through, es: Piénsalo }
  tech-everyday: { en: Technology in Everyday Life, es: Tecnología en la Vida Cotidiana }
  concepts-practice: { en: Concepts In Practice, es: Conceptos en Práctica }
  global-tech: { en: Global Issues in Technology, es: Problemas Globales de Tecnología }
  link-to-learning: { en: Link to Learning, es: Enlace al Aprendizaje }
  industry-spotlight: { en: Industry Spotlight, es: Destacado en la Industria }

exercises:
  $note:
    problem: [{ os-title-label: "%{exercise} ", if: number }, os-number: "%{number}"]
    solution: [os-title-label: "%{solution}"]
  .your-turn:
    number: false
    problem: ["h4.exercise-title[title]": { en: Your Turn, es: Tu Turno }]
    solution: ["h4.solution-title[title]": [os-text: "%{solution}"]]
  .os-eoc: { number: { reset: group }, solutions: linked }

equations: { title: null }

chapterPages:
  - name: chapter-review
    title: Chapter Review
    pages:
      - { kind: glossary }
      - { collect: section-summary, title: { en: Summary, es: Resumen }, cluster: section }
      - { collect: review-questions, title: { en: Review Questions, es: Preguntas de Revisión } }
      - { collect: conceptual-questions, title: { en: Conceptual Questions, es: Preguntas Conceptuales } }
      - { collect: practice-exercises, title: { en: Practice Exercises, es: Ejercicios de Práctica } }
      - { collect: problem-set-a, title: { en: Problem Set A, es: Serie de Problemas A } }
      - { collect: problem-set-b, title: { en: Problem Set B, es: Serie de Problemas B } }
      - { collect: thought-provokers, title: { en: Thought Provokers, es: Provocadores del Pensamiento } }
      - { collect: labs-assessments, title: { en: Labs, es: Laboratorios } }

bookPages:
  - { kind: index }

directions: [turn-lab-lists-into-exercises, number-steps]
