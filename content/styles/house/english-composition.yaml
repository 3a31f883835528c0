exercises:
  $page: { number: { reset: section } }

chapterPages:
  - { collect: further-reading, title: Further Reading }
  - { collect: works-cited, title: Works Cited }

bookPages:
  - { kind: index }
