notes:
  student-profile: Student Profile
  activity: Activity
  analysis-question: Analysis Question
  what-students-say: What Students Say
  application: Application
  get-connected: Get Connected

tables:
  caption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - os-divider: " "
    - os-caption: ["[title]": "%{title}", { os-divider: " ", if: title+caption }, text: "%{caption}"]

rename: { ".appendix section[data-depth='3'] > h4": h5 }

chapterPages:
  - { collect: summary }
  - { collect: career-connection, title: Career Connection }
  - { collect: rethinking, title: Rethinking }
  - { collect: where-go, title: Where do you go from here? }

bookPages:
  - { kind: index }

print:
  colors: { primary: "#1c5f66", accent: "#a3431f" }
