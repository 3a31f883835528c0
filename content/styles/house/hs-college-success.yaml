notes:
  student-profile: Student Profile
  activity: Activity
  analysis-question: Analysis Question
  what-students-say: What Students Say
  application: Application
  get-connected: Get Connected
  real-deal: The Real Deal
  student-story: Student Story

chapterPages:
  - { collect: family-friends, title: Family & Friends Matter }
  - { collect: summary }
