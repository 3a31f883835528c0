notes:
  marketing-dashboard: Marketing Dashboard
  marketing-practice: Marketing in Practice
  companies-conscience: Companies with a Conscience
  link-to-learning: Link to Learning
  careers-marketing: Careers In Marketing

questions: { answerLetters: with-solution, letterSuffix: . }

citations: { endnotes: true, separator: ", " }

exercises:
  .knowledge-check: { number: { reset: section }, solutions: book, appendixes: true }
  .os-eoc: { number: { reset: group }, solutions: discard }

objectives: { select: section.learning-objectives, title: null, show: numbered, number: "%{count}", appendixes: true }

chapterPages:
  - { collect: chapter-summary, title: Chapter Summary }
  - { kind: glossary }
  - { collect: marketing-discussion, title: "Applied Marketing Knowledge: Discussion Questions" }
  - { collect: critical-thinking, title: Critical Thinking Exercises }
  - { collect: building-brand, title: Building Your Personal Brand }
  - { collect: marketers-do, title: What Do Marketers Do? }
  - { collect: marketing-plan, title: Marketing Plan Exercise }
  - { collect: company-case, title: Closing Company Case }
  - { collect: references, title: References }

bookPages:
  - kind: solutions
    name: solution
    keepEmpty: true
    keepAppendixes: true
    areas: [{ from: .knowledge-check, title: "%{number} Knowledge Check", cluster: section }]
  - { kind: index }
