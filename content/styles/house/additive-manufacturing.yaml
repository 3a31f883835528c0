chapterPages:
  - { collect: free-response, title: Discussion Questions }
  - { kind: solutions }
  - { collect: summary }
  - { collect: key-terms, title: Key Terms, cluster: section }

bookPages:
  - { kind: index }
