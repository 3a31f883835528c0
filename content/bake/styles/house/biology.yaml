extends: openstax

notes:
  visual-connection: Visual Connection
  interactive: Link to Learning
  evolution: Evolution Connection
  career: Career Connection
  scientific: Scientific Method Connection
  everyday: Everyday Connection

exercises:
  .visual-exercise, .multiple-choice, .critical-thinking: { solutions: discard }

otherNotes: ignored

chapterPages:
  - { kind: glossary }
  - { collect: summary, title: Chapter Summary, cluster: section }
  - { collect: visual-exercise, title: Visual Connection Questions }
  - { collect: multiple-choice, title: Review Questions }
  - { collect: critical-thinking, title: Critical Thinking Questions }

bookPages:
  - { kind: index }

directions: [mark-math-in-paragraphs, announce-marked-text]

print:
  colors: { primary: "#1f5f4a", accent: "#8a4b12" }
