description: What the styles of OpenStax's books share, with the habits that their published pages depend on.

contentsLikeEnki: true

index: { sortLikeEnki: true }

tables: { number: { outside: null } }

equations: { order: final }

examples:
  appendixes: true
  appendixTitle: [div.os-title: [os-title-label: "%{example} ", os-number: "%{number}", os-divider: " "]]

exercises:
  $example: { appendixes: true }

questions: { answerLetters: with-solution, letterSuffix: "" }

rename: { ".appendix section.column-container:has([data-type=title])": div }

ignoreClasses: [contrib-auth, sr-contrib-auth]
