notes:
  os-teacher: Teacher Support

exercises:
  $page: { number: { reset: group } }
  section: { number: { reset: group } }

objectives: { show: plain }

unnumbered:
  - { within: "[data-type=injected-exercise]", select: figure }

print:
  colors: { primary: "#6b2430", accent: "#2b4f73" }
