extends: openstax

labels:
  en: { chapter: Lesson }

lessons:
  unnumberedUnits: Getting Started|Supporting All Learners|Research in Practice
  unnumberedChapters: Overview and Readiness|Project

notes:
  chapter-objectives: Chapter Objectives
  general-strategies: General Strategies
  link-to-learning: Classroom Connection
  mini-lesson-question: Mini Lesson Question
  self-check: Self Check
  try: Try it
  document: {}

objectives: { show: numbered }

figures: { number: &fromNought { start: 0 } }

tables: { number: *fromNought }

examples: { number: *fromNought }

equations: { number: { format: "%{ordinal}.%{count}" }, title: [os-number: "(%{number})"] }

exercises:
  ":is(section.practice, .mini-lesson-question, .mini-lesson-review, .self-check) [data-type=exercise-question]":
    number: { apart: "section.practice, $note" }
    solutions: linked
    problem: []
  section.numbered-exercises: { number: { reset: group }, solution: [] }

chapterPages:
  - { collect: key-terms, title: Key Terms, keepTitles: true }

bookPages:
  - { kind: index }

ignoreClasses: [practice, check-understanding, checking-in, multiple-choice]

directions: [number-steps, mark-math-in-paragraphs, add-running-heads]

print:
  colors: { primary: "#17507a", accent: "#a8481c" }
