extends: openstax

notes:
  os-teacher: Teacher Support

exercises:
  $page: { number: { reset: group } }
  section: { number: { reset: group } }

objectives: { show: plain }

unnumbered:
  - { within: "[data-type=injected-exercise]", select: figure }

ignoreClasses: [review-questions, free-response, ap-practice, note]

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }

equations: { title: null }
