extends: openstax

notes:
  link-to-learning: Link to Learning
  unfolding-casestudy: Unfolding Case Study
  rn-stories: Real RN Stories
  clinical-safety: Clinical Safety and Procedures (QSEN)
  cultural-context: Cultural Context
  lifestage-context: Life-Stage Context
  patient-conversations: Patient Conversations
  pharma-connections: Pharmacology Connections
  legal-ethical: Legal and Ethical Issues
  multi-disciplinary: Interdisciplinary Plan of Care
  clinical-judgment: Clinical Judgment Measurement Model
  electronic-hr: Read the Electronic Health Record
  psychosocial-considerations: Psychosocial Considerations

questions: { answerLetters: with-solution, letterSuffix: "" }

exercises:
  .unfolding-casestudy: { solutions: book }
  .electronic-hr: { solutions: book }
  .os-eoc: { number: { reset: group }, solutions: book }

tables: { order: source }

equations: { title: null }

otherNotes: ignored

figures: { order: source }

chapterPages:
  - { collect: summary, title: Summary, cluster: section }
  - { kind: glossary }
  - name: chapter-review
    title: Assessments
    pages:
      - { collect: review-questions, title: Review Questions }
      - { collect: check-understanding, title: Check Your Understanding Questions }
      - { collect: reflection-questions, title: Reflection Questions }
      - { collect: critical-thinking, title: Critical-Thinking Questions about Case Studies }
      - { collect: what-nurses-do, title: What Should the Nurse Do? }
      - { collect: competency-based, title: Competency-Based Assessments }
  - { collect: references, unwrap: true, sort: true }

bookPages:
  - kind: solutions
    keepGroup: true
    areas:
      - { from: .unfolding-casestudy, title: Unfolding Case Study }
      - { from: .electronic-hr, title: Read the Electronic Health Record }
      - { from: .review-questions, title: Review Questions }
      - { from: .check-understanding, title: Check Your Understanding Questions }
      - { from: .reflection-questions, title: Reflection Questions }
      - { from: .critical-thinking, title: Critical-Thinking Questions about Case Studies }
      - { from: .what-nurses-do, title: What Should the Nurse Do? }
      - { from: .competency-based, title: Competency-Based Assessments }
  - { kind: index }

openings: { elements: $book }
