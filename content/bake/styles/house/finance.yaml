extends: openstax

notes:
  excel-spreadsheet: {}
  think-through: { en: Think It Through, es: Piénsalo }
  link-to-learning: { en: Link to Learning, es: Enlace al Aprendizaje }
  concepts-practice: { en: Concepts In Practice, es: Conceptos en la Práctica }

exercises:
  .multiple-choice, .review-questions, .problem-set, .video-activity: { number: { reset: page }, solutions: linked }

otherNotes: ignored

tables: { number: { outside: "%{count}" } }

chapterPages:
  - { collect: section-summary, title: { en: Summary, es: Resumen }, cluster: section }
  - { kind: glossary }
  - { collect: cfa-institute, title: { en: CFA Institute, es: Instituto CFA } }
  - { collect: sources-notes, title: { en: Sources and Notes, es: Fuentes y Notas }, cluster: section }
  - { collect: multiple-choice, title: { en: Multiple Choice, es: Opción Múltiple } }
  - { collect: review-questions, title: { en: Review Questions, es: Preguntas de Revisión } }
  - { collect: problem-set, title: { en: Problems, es: Problemas } }
  - { collect: video-activity, title: { en: Video Activity, es: Video Actividad } }

bookPages:
  - { kind: index }

directions: [mark-math-in-paragraphs, number-steps]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
