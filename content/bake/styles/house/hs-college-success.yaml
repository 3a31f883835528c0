extends: college-success

notes:
  real-deal: The Real Deal
  student-story: Student Story

discard: []

chapterPages:
  - { collect: family-friends, title: Family & Friends Matter }
  - { collect: summary }
  - { collect: checking-in, title: "Checking In: Your College Readiness Checklist" }
  - { collect: career-connection, title: Career Connection }
  - { collect: rethinking, title: Rethinking }
  - { collect: where-go, title: Where do you go from here? }
