extends: openstax

notes:
  student-profile: Student Profile
  activity: Activity
  analysis-question: Analysis Question
  what-students-say: What Students Say
  application: Application
  get-connected: Get Connected

tables:
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

rename: { ".appendix section[data-depth='3'] > h4": h5 }

equations: { title: null }

otherNotes: ignored

objectives: { show: plain }

# These belong to the edition for high schools, which shares its pages.
discard: ["$note:is(.real-deal, .student-story)", "section:is(.family-friends, .checking-in)"]

chapterPages:
  - { collect: summary }
  - { collect: career-connection, title: Career Connection }
  - { collect: rethinking, title: Rethinking }
  - { collect: where-go, title: Where do you go from here? }

bookPages:
  - { kind: index }

print:
  colors: { primary: "#1c5f66", accent: "#a3431f" }
