extends: openstax

notes:
  link-to-learning: { label: Link to Learning, subtitle: false }
  own-words: In Their Own Words
  dueling-voices: Dueling Voices
  beyond-book: Beyond the Book
  past-present: The Past Meets the Present

exercises:
  .os-assessments-container section: { number: { reset: page }, solutions: discard }

equations: { title: null }

otherNotes: ignored

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Section Summary, cluster: section }
  - name: assessments
    title: Assessments
    pages:
      - { collect: review-questions, title: Review Questions }
      - { collect: check-understanding, title: Check Your Understanding Questions }
      - { collect: reflection-questions, title: Application and Reflection Questions }
      - { collect: visual-questions, title: Visual-Based Questions }
      - { collect: making-connections, title: Making Connections }
      - { collect: thought-provokers, title: Thought Provokers }
      - { collect: source-questions, title: Source Questions }

bookPages:
  - { kind: index }

directions: [read-escaped-emphasis, number-steps]

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
