extends: ap-physics-2e

addClasses: null

tables: { untouched: null }

exercises:
  "[data-element-type=check-understanding]": { markSolved: true }

openings: null
