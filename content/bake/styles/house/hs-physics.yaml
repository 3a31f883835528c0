extends: openstax

notes:
  os-teacher: Teacher Support
  learning-objectives: { label: Section Learning Objectives, subtitle: false }
  boundless-physics: Boundless Physics
  worked-example: Worked Example
  virtual-physics: Virtual Physics
  snap-lab: Snap Lab
  links-to-physics: Links To Physics
  tips-for-success: Tips For Success
  teacher-demonstration: Teacher Demonstration
  watch-physics: Watch Physics
  work-in-physics: Work In Physics
  fun-in-physics: Fun In Physics
  misconception: Misconception Alert

exercises:
  .worked-example: { number: false, solution: [] }
  .grasp-check:
    number: false
    solutions: discard
    heading: ["h3.os-title[title]": [os-title-label: Grasp Check]]
  section:is(.check-understanding, .practice-problems):
    solution: ["h4.solution-title[title]": [os-text: "%{solution}"]]
  .os-eoc: { solutions: discard }

objectives: { show: plain }

chapterPages:
  - { kind: glossary }
  - { collect: summary, title: Section Summary, cluster: section }
  - { collect: key-equations, cluster: section }
  - name: chapter-review
    title: Chapter Review
    pages:
      - { collect: concept, title: Concept Items, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: critical-thinking, title: Critical Thinking Items, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: problems, title: Problems, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: performance, title: Performance Task, cluster: section, clusterHeading: h4, wrap: true }
  - name: test-prep
    title: Test Prep
    pages:
      - { collect: multiple-choice, title: Multiple Choice, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: short-answer, title: Short Answer, cluster: section, clusterHeading: h4, wrap: true }
      - { collect: extended-response, title: Extended Response, cluster: section, clusterHeading: h4, wrap: true }

bookPages:
  - { kind: index }

openings: { elements: "$compositeChapter $exercise :is([data-type=media], .os-figure:has(> .unnumbered))" }

directions: [mark-math-in-paragraphs]

print:
  colors: { primary: "#25476a", accent: "#9a3b26" }
