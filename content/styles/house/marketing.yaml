notes:
  marketing-dashboard: Marketing Dashboard
  marketing-practice: Marketing in Practice
  companies-conscience: Companies with a Conscience
  link-to-learning: Link to Learning
  careers-marketing: Careers In Marketing

chapterPages:
  - { collect: chapter-summary, title: Chapter Summary }
  - { kind: glossary }
  - { collect: marketing-discussion, title: "Applied Marketing Knowledge: Discussion Questions" }
  - { collect: critical-thinking, title: Critical Thinking Exercises }
  - { collect: building-brand, title: Building Your Personal Brand }
  - { collect: marketers-do, title: What Do Marketers Do? }
  - { collect: company-case, title: Closing Company Case }
  - { collect: references, title: References }

bookPages:
  - { kind: solutions, name: solution }
  - { kind: index }
