extends: openstax

footnotes: roman

introduction: { before: $note.unit-opener }

notes:
  unit-opener: {}
  word-document: {}
  marketing-dashboard: Marketing Dashboard
  marketing-practice: Marketing in Practice
  companies-conscience: Companies with a Conscience
  link-to-learning: Link to Learning
  careers-marketing: Careers In Marketing

questions: { answerLetters: with-solution, letterSuffix: . }

citations: { endnotes: true, separator: ", " }

exercises:
  .marketing-dashboard:
    problem: [{ os-title-label: "%{exercise} ", if: number }, os-number: "%{number}"]
    solution: [os-title-label: "%{solution}"]
    number: { reset: group }
  .knowledge-check: { number: { reset: section, appendix: "%{chapter}%{count}" }, solutions: book, appendixes: true }
  .os-eoc: { number: { reset: group }, solutions: linked }

objectives: { select: section.learning-objectives, title: null, show: numbered, number: "%{count}", appendixes: true }

figures: { order: source }

tables: { order: source, number: { outside: "%{count}" } }

sections:
  .appendix section.references: { heading: ["h2[title]": [os-text: References]] }
  .appendix section.chapter-summary: { heading: ["h2[title]": [os-text: Summary]] }
  .appendix section.knowledge-check: { heading: ["h2[title]": [os-text: Knowledge Check]] }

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
