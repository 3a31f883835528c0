extends: openstax

introduction: { outline: false }

labels:
  en: { figure: Exhibit }

notes:
  exploring-business-careers: Exploring Business Careers
  catching-spirit: Catching the Entrepreneurial Spirit
  concept-check: Concept Check
  managing-change: Managing Change
  customer-satisfaction: Customer Satisfaction and Quality
  ethics-in-practice: Ethics in Practice
  expanding-around-globe: Expanding Around the Globe

citations: { separator: ", " }

tables:
  order: source
  titleInCaption: true
  caption: [os-title-label: "%{table} ", os-number: "%{number}", os-divider: " ", os-caption: "%{caption}"]

equations: { title: null }

otherNotes: ignored

objectives: { show: plain }

figures: { order: source }

chapterPages:
  - { kind: glossary }
  - { collect: section-summary, title: Summary of Learning Outcomes, cluster: section }
  - { collect: prep-workplace, title: Preparing for Tomorrow's Workplace Skills }
  - { collect: ethics-activity, title: Ethics Activity }
  - { collect: working-net, title: Working the Net }
  - { collect: critical-thinking, title: Critical Thinking Case }
  - { collect: hot-links, title: Hot Links Address Book }

bookPages:
  - { kind: index }
  - { kind: citations, name: reference }

ignoreClasses: [learning-outcomes]

print:
  colors: { primary: "#1e3f66", accent: "#2f6b3a" }
