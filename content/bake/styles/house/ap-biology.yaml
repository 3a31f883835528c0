extends: openstax

notes:
  os-teacher: Teacher Support
  visual-connection: { label: Visual Connection, subtitle: false }
  interactive: Link to Learning
  evolution: Evolution Connection
  ap-everyday: "Everyday Connection for AP®\_Courses"
  career: Career Connection
  ost-sciprac-scithink: { label: Think About It, subtitle: false }
  ost-sciprac-activity: { label: Activity, subtitle: false }
  ap-science-practices: "Science Practice Connection for AP®\_Courses"
  everyday: Everyday Connection
  experiment: Scientific Method Connection
  scientific: Scientific Method Connection

exercises:
  $note: { number: false, solutions: discard, discard: "[data-type=exercise-context]" }
  .review, .critical-thinking, .ap-test-prep, .science-practice: { solutions: discard }
objectives: { show: discard }

equations: { title: null }

chapterPages:
  - { kind: glossary }
  - { collect: summary, title: Chapter Summary, cluster: section }
  - { collect: review, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }
  - { collect: ap-test-prep, title: Test Prep for AP® Courses }
  - { collect: science-practice, title: Science Practice Challenge Questions }

bookPages:
  - { kind: index }

ignoreClasses: [ap-connection, ost-get-exercise]

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#1f5f4a", accent: "#8a4b12" }
