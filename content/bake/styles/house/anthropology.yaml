extends: openstax

notes:
  ethnographic-sketches: Ethnographic Sketches
  fieldwork-activity: Mini-Fieldwork Activity
  profiles-anthropology: Profiles in Anthropology
  media-podcast: Podcast
  media-video: Video

exercises:
  .critical-thinking: { solutions: linked }

equations: { title: null }

otherNotes: ignored

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Summary }
  - { collect: critical-thinking, title: Critical Thinking Questions }
  - { collect: references, title: Bibliography }

bookPages:
  - { kind: index }

ignoreClasses: [further-reading]

print:
  colors: { primary: "#4a3a7a", accent: "#1c6b63" }
