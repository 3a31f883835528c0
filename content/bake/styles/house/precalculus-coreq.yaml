extends: precalculus

figures: { number: { apart: .coreq-skills } }

tables: { number: { apart: .coreq-skills } }

sections:
  .coreq-skills:
    heading: [h3.os-title: [os-title-label: { en: Corequisite Skills, es: Habilidades de correquisito }]]

addClasses: { ".coreq-skills :is(figure, table)": os-coreq-element }

exercises:
  .coreq-skills .practice-perfect: { number: { reset: section }, class: os-coreq-exercises }

directions: [number-steps, mark-math-in-paragraphs, announce-marked-text]
