extends: openstax

exercises:
  $page: { number: { reset: section } }

pageTitles:
  narrative-trailblazer: Trailblazer

sections:
  .living-words: { heading: [h3.os-title: Living by Their Own Words], keepTitle: true }
  .quick-launch: { prefix: "Quick Launch: " }
  .drafting: { prefix: "Drafting: " }
  .peer-review: { prefix: "Peer Review: " }
  .revising: { prefix: "Revising: " }

discard: [".narrative-trailblazer > div:not([data-type]):empty"]

tables:
  number: { outside: "H%{count}" }

figures:
  number: { outside: "H%{count}" }

equations: { title: null }

otherNotes: ignored

chapterPages:
  - { collect: further-reading, title: Further Reading }
  - { collect: works-cited, title: Works Cited }
  - { collect: works-consulted, title: Works Consulted }

bookPages:
  - { kind: index }

ignoreClasses: [author-quote, section-workscited]

directions: [add-annotation-icons, announce-marked-text, number-handbook, number-steps]

print:
  colors: { primary: "#1c5f66", accent: "#a3431f" }
