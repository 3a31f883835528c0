description: Suits any book, in English, French, German, Polish, Portuguese or Spanish.

labels:
  es:
    types:
      {
        rule: Regla,
        theorem: Teorema,
        lemma: Lema,
        corollary: Corolario,
        law: Ley,
        proposition: Proposición,
        proof: Demostración,
        note: Nota,
        aside: Inciso,
        warning: Advertencia,
        tip: Consejo,
        important: Importante,
      }
  pl:
    types:
      {
        rule: Reguła,
        theorem: Twierdzenie,
        lemma: Lemat,
        corollary: Wniosek,
        law: Prawo,
        proposition: Stwierdzenie,
        proof: Dowód,
        note: Uwaga,
        aside: Dygresja,
        warning: Ostrzeżenie,
        tip: Wskazówka,
        important: Ważne,
      }
  fr:
    types:
      rule: Règle
      theorem: Théorème
      lemma: Lemme
      corollary: Corollaire
      law: Loi
      proposition: Proposition
      proof: Démonstration
      note: Remarque
      aside: Aparté
      warning: Attention
      tip: Conseil
      important: Important
  de:
    types:
      rule: Regel
      theorem: Satz
      lemma: Lemma
      corollary: Korollar
      law: Gesetz
      proposition: Proposition
      proof: Beweis
      note: Hinweis
      aside: Exkurs
      warning: Warnung
      tip: Tipp
      important: Wichtig
  pt:
    types:
      rule: Regra
      theorem: Teorema
      lemma: Lema
      corollary: Corolário
      law: Lei
      proposition: Proposição
      proof: Demonstração
      note: Nota
      aside: Aparte
      warning: Aviso
      tip: Dica
      important: Importante

objectives: { select: "[data-type=abstract]:has(ul, ol)", keepOthers: true }

figures: { order: reading, subfigureLetter: (a) }

tables:
  order: reading
  caption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - { os-divider: " ", if: title }
    - os-title[title]: "%{title}"
    - { os-divider: " ", if: caption }
    - os-caption: "%{caption}"

examples: { number: { outside: "%{count}" }, order: reading, appendixes: true, inlineTitles: true }

equations: { number: { outside: "%{count}" }, order: reading, title: [os-number: "(%{number})"], appendixes: true }

otherNotes: titled

exercises:
  $example: { appendixes: true }
  $note:
    number: false
    appendixes: true
    solution: ["h4[solution-title]": [os-title-label: "%{solution}"]]
  $page, $compositePage:
    number: { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}", outside: "%{count}" }
    appendixes: true
    solutions: book
    problem: [a.os-number: "%{number}", os-divider: " "]
    solution: [a.os-number: "%{number}", os-divider: " "]

questions: { answerLetters: with-solution }

ignoreClasses: [exercises, section-exercises]

print:
  colors: { primary: "#1d4f7c", accent: "#a8481c" }

links:
  "$example[data-label], [data-type=rule]": "%{label} %{number}"
  ":is(figure, table, [data-type=equation], [data-type=exercise])[data-label]:not([data-label=''])": "%{label} %{number}"

# A table that is the body of a figure, or that lies in a cell and has no caption, goes by the number of what holds it.
unnumbered:
  - { within: figure, select: table }
  - { within: "td, th", select: "table:not(:has(> caption))" }

chapterPages:
  - { kind: glossary }
  - { collect: key-equations }
  - { name: summary, select: "section:is(.summary, .section-summary)", cluster: section }
  - { name: references, select: "section:is(.references, [data-type=bibliography])", cluster: section }

bookPages:
  - { kind: solutions }
  - { kind: citations, name: reference }
  - { kind: index }

citations: { separator: ", " }

openings: { elements: $book }

directions: [number-steps, show-own-labels, separate-inline-items]
