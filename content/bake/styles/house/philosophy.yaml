extends: openstax

notes:
  read-philosopher: Read Like a Philosopher
  think-philosopher: Think Like a Philosopher
  write-philosopher: Write Like a Philosopher
  philo-connections: Connections
  time-line: Timeline
  media-video: Video
  media-podcast: Podcast

exercises:
  .review-questions: { solutions: linked }

equations: { title: null }

otherNotes: ignored

objectives: { show: plain }

chapterPages:
  - { collect: summary, title: Summary, cluster: section }
  - { kind: glossary }
  - { collect: references, title: References, unwrap: true, sort: true }
  - { collect: review-questions, title: Review Questions, cluster: section, wrap: true }
  - { collect: further-reading, title: Further Reading }
  - { collect: further-research }

bookPages:
  - { kind: index }

print:
  colors: { primary: "#4a3a7a", accent: "#1c6b63" }
