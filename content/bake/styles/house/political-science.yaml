extends: openstax

notes:
  show-data: { en: Show Me the Data, es: Muéstrame los Datos }
  connecting-courses: { en: Connecting Courses, es: Cursos de Conexión }
  meet-professional: { en: Meet a Professional, es: Conoce a un Profesional }
  changing-political: { en: THE CHANGING POLITICAL LANDSCAPE, es: El Cambiante Paisaje Político }
  what-do: { en: What Can I Do?, es: ¿Qué puedo hacer? }
  where-engage: { en: Where Can I Engage?, es: ¿Dónde puedo participar? }
  media-video: { en: Video, es: Video }
  media-podcast: { en: Podcast, es: Podcast }

exercises:
  .review-questions: { solutions: linked }

equations: { title: null }

otherNotes: ignored

chapterPages:
  - { collect: summary, cluster: section }
  - { kind: glossary }
  - { collect: review-questions, title: { en: Review Questions, es: Preguntas de Revisión } }
  - { collect: suggested-readings, title: { en: Suggested Readings, es: Lecturas sugeridas } }

bookPages:
  - {
      kind: citations,
      name: reference,
      keepEmpty: true,
      clusterTitle: [os-number: "%{number}", os-divider: " ", os-text: "%{title}"],
    }
  - { kind: index }

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
