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

chapterPages:
  - { collect: summary }
  - { collect: rethinking, title: Rethinking }
  - { collect: where-go, title: Where do you go from here? }

bookPages:
  - { kind: index }
