extends: openstax

introduction: { outline: false, before: $note.chapter-objectives }

notes:
  interactive: { en: Interactive Link, es: Enlace Interactivo }
  everyday: { en: Everyday Connection, es: Conexión Diaria }
  homeostatic: { en: Homeostatic Imbalances, es: Desequilibrios Homeostáticos }
  disorders: { en: Disorders of the..., es: Trastornos del ... }
  career: { en: Career Connection, es: Conexión Profesional }
  chapter-objectives: { label: { en: Chapter Objectives, es: Objetivos del Capítulo }, subtitle: false }
  aging: { en: Aging and the..., es: El Envejecimiento y el ... }
  diseases: Diseases of the...

exercises:
  .interactive-exercise, .multiple-choice, .free-response: { solutions: discard }

otherNotes: ignored

chapterPages:
  - { kind: glossary }
  - { collect: summary, title: { en: Chapter Review, es: Revisión del Capítulo }, cluster: section }
  - {
      collect: interactive-exercise,
      title: { en: Interactive Link Questions, es: Preguntas Sobre Enlaces Interactivos },
    }
  - { collect: multiple-choice, title: { en: Review Questions, es: Preguntas de Revisión } }
  - { collect: free-response, title: { en: Critical Thinking Questions, es: Preguntas de Pensamiento Crítico } }

bookPages:
  - { collect: references, cluster: section }
  - { kind: index }

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#1f5f4a", accent: "#8a4b12" }
