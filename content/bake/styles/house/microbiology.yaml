extends: openstax

notes:
  clinical-focus: { en: Clinical Focus, es: Enfoque Clínico }
  check-your-understanding: { en: Check Your Understanding, es: "Verifica Tu Comprensión " }
  micro-connection: { en: Micro Connections, es: Micro Conexiones }
  link-to-learning: { en: Link to Learning, es: Enlace Al Aprendizaje }
  eye-on-ethics: { en: Eye on Ethics, es: Ojo En La Etica }
  case-in-point: { en: Case in Point, es: Caso En Punto }
  disease-profile: { en: Disease Profile, es: Perfil De Enfermedad }

exercises:
  .multiple-choice, .fill-in-the-blank, .true-false, .matching, .short-answer, .critical-thinking: { solutions: book }

otherNotes: ignored

figures: { order: final }

tables: { order: final }

chapterPages:
  - { collect: summary, cluster: section }
  - name: review-questions
    title: { en: Review Questions, es: Preguntas De Revisión }
    pages:
      - { collect: multiple-choice, title: { en: Multiple Choice, es: Selección Multiple } }
      - { collect: true-false, title: { en: True/False, es: Verdadero/Falso } }
      - { collect: matching, title: { en: Matching, es: Combinación } }
      - { collect: fill-in-the-blank, title: { en: Fill in the Blank, es: Complete El Espacio En Blanco } }
      - { collect: short-answer, title: { en: Short Answer, es: Respuesta Corta } }
      - { collect: critical-thinking, title: { en: Critical Thinking, es: Pensamiento Crítico } }

bookPages:
  - { kind: solutions, keepEmpty: true, name: solution }
  - { kind: index }

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#1f5f4a", accent: "#8a4b12" }
