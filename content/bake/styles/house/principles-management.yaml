extends: openstax

introduction: { outline: false }

labels:
  en: { figure: Exhibit }

notes:
  exploring-manager-careers: Exploring Managerial Careers
  concept-check: Concept Check
  sustainability-responsible: Sustainability and Responsible Management
  managerial-leadership: Managerial Leadership
  ethics-in-practice: Ethics in Practice
  managing-change: Managing Change
  catching-spirit: Catching the Entrepreneurial Spirit
  expanding-around-globe: Expanding Around the Globe
  customer-satisfaction: Customer Satisfaction and Quality

citations: { separator: ", " }

equations: { title: null }

otherNotes: ignored

tables:
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Summary of Learning Outcomes, cluster: section }
  - { collect: references, cluster: section }
  - { collect: chapter-review, title: Chapter Review Questions }
  - { collect: manage-skills, title: Management Skills Application Exercises }
  - { collect: manage-exercises, title: Managerial Decision Exercises }
  - { collect: critical-thinking, title: Critical Thinking Case }

bookPages:
  - { kind: citations, name: reference }
  - { kind: index }

ignoreClasses: [learning-outcomes]

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
