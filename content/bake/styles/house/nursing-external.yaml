extends: openstax

notes:
  boxed-feature: {}
  media-feature: {}
  link-to-learning: Link to Learning
  safety-alert: Safety Alert
  clinical-tip: Clinical Tip
  health-alert: The Roots of Health Inequities
  healthy-people: Healthy People 2030
  trending-today: Trending Today
  culture-conversations: Conversations About Culture
  theory-action: Theory in Action
  special-considerations: Special Considerations
  black-box: FDA Black Box Warning
  client-teaching: Client Teaching Guidelines
  practice-problems: Practice Problems
  unfolding-casestudy: Unfolding Case Study
  single-casestudy: Case Study
  case-reflection: Case Reflection

questions: { answerLetters: with-solution, letterSuffix: . }

exercises:
  .unfolding-casestudy: { solutions: book }
  .single-casestudy: { solutions: book }
  .review-questions: { solutions: book }

objectives: { select: section.learning-objectives, title: null, show: numbered }

equations: { title: null }

links: { $page: "%{section} %{number}" }

chapterPages:
  - { collect: section-summary, title: Chapter Summary, cluster: section }
  - { collect: chapter-summary, title: Chapter Summary }
  - { kind: glossary }
  - { collect: review-questions, title: Review Questions }
  - { collect: suggested-reading, title: Suggested Reading, unwrap: true, sort: true }

bookPages:
  - kind: solutions
    keepEmpty: true
    areas:
      - { from: .unfolding-casestudy, title: Unfolding Case Study }
      - { from: .single-casestudy, title: Case Study }
      - { from: .review-questions, title: Review Questions }
  - collect: references
    cluster: chapter
    clusterTitle: [os-part-text: "%{chapter} ", os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
    link: true
  - { kind: index }

openings: { elements: ".os-eoc, .os-eob" }

ignoreClasses: [summary-pharm]
