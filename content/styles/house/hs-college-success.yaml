notes:
  student-profile: Student Profile
  activity: Activity
  analysis-question: Analysis Question
  what-students-say: What Students Say
  application: Application
  get-connected: Get Connected
  real-deal: The Real Deal
  student-story: Student Story

tables:
  caption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - os-divider: " "
    - os-caption: ["[title]": "%{title}", { os-divider: " ", if: title+caption }, text: "%{caption}"]

chapterPages:
  - { collect: family-friends, title: Family & Friends Matter }
  - { collect: summary }
