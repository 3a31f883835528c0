extends: openstax

introduction: { before: $note.meet-author }

notes:
  boxed-feature: {}
  meet-author: Meet the Author
  developmental-perspective: Developmental Perspective
  across-species: Neuroscience Across Species
  inthe-lab: Neuroscience in the Lab

questions: { answerLetters: with-solution, letterSuffix: "" }

exercises:
  .os-eoc: { number: { reset: group }, solutions: book }

objectives: { select: section.learning-objectives, title: null, show: numbered }

equations: { title: null }

otherNotes: ignored

figures: { order: source }

tables: { order: source }

chapterPages:
  - { collect: section-summary, title: Section Summary, cluster: section }
  - { collect: key-terms, title: Key Terms, cluster: section }
  - { collect: references, title: References, cluster: section }
  - { collect: multiple-choice, title: Multiple Choice, cluster: section }
  - { collect: fillin-blank, title: Fill in the Blank, cluster: section }

bookPages:
  - { kind: solutions, keepEmpty: true }
  - { kind: index }

openings: { elements: ".os-eoc, .os-eob" }

directions: [separate-key-terms]
