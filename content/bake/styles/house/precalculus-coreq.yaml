extends: precalculus

discard: []

examples: { number: { apart: .coreq-skills } }

figures: { number: { apart: .coreq-skills } }

tables: { number: { apart: .coreq-skills } }

sections:
  .coreq-skills:
    heading: [h3.os-title: [os-title-label: { en: Corequisite Skills, es: Habilidades de correquisito }]]

addClasses: { ".coreq-skills :is(figure, table, $example)": os-coreq-element }

removeClasses: { .coreq-skills .practice-perfect $exercise: material-set-2 }

exercises:
  .coreq-skills .practice-perfect: { number: { reset: section }, class: os-coreq-exercises }

openings: { elements: ".try, .section-exercises, .os-eoc, .os-eob, .os-coreq-exercises" }
