# The wording of the labels in this folder is that of OpenStax's cookbook (MIT licence).
description: What every style starts from. It numbers and titles, and makes no pages.

labels:
  pl:
    index.main: Indeks
    problem: Zadanie
    eoc.solutions: Rozwiązania
    context_lead_text: "Patrz "

titles:
  unit: [os-part-text: "%{unit} ", os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
  unitPage: [os-part-text: "%{unit} ", os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
  chapter: [os-part-text: "%{chapter} ", os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
  appendix: [os-part-text: "%{appendix} ", os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
  section: [os-number: "%{number}", os-divider: " ", os-text: "%{title}"]
  unnumbered: [os-text: "%{title}"]

introduction:
  outline: true
  outlineTitle: [h2.os-title: "%{chapter_outline}"]

objectives:
  show: titled
  title: ["h3[title]": "%{learning_objectives}"]
  number: "%{chapter}.%{section}.%{count}"

figures:
  number: { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}", outside: "%{count}" }
  order: chapter
  wrapUnnumbered: true
  caption:
    - os-title-label: "%{figure} "
    - os-number: "%{number}"
    - { os-divider: " ", if: title }
    - os-title[title]: "%{title}"
    - { os-divider: " ", if: caption }
    - os-caption: "%{caption}"
  unnumberedCaption:
    - os-title[title]: "%{title}"
    - { os-divider: " ", if: title+caption }
    - os-caption: "%{caption}"

tables:
  wrapUnnumbered: true
  number: { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}", outside: "%{count}" }
  order: chapter
  caption:
    - os-title-label: "%{table} "
    - os-number: "%{number}"
    - os-divider: " "
    - os-title[title]: "%{title}"
    - os-divider: " "
    - os-caption: "%{caption}"
  unnumberedCaption:
    - os-title[title]: "%{title}"
    - { os-divider: " ", if: title|caption }
    - os-caption: "%{caption}"
  containers:
    [
      top-titled,
      top-captioned,
      column-header,
      unstyled,
      text-heavy,
      text-heavy.top-titled,
      full-width,
      narrow-table,
      vertically-tight,
      no-cellborder,
      timeline-table,
      data-table,
    ]

examples:
  number: { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}" }
  title: [h3.os-title: [os-title-label: "%{example} ", os-number: "%{number}", os-divider: " "]]

equations:
  number: { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}" }
  order: chapter
  title: [os-number: "%{number}"]

ignoreClasses: [learning-objectives, column-container]

exercises:
  $example:
    number: false
    solution: ["h4[solution-title]": [os-title-label: "%{solution}"]]
    commentary: ["h4[commentary-title]": [os-title-label: "%{title}"]]

links:
  "*": "%{title}"
  $page: "%{number} %{title}"
  $page.introduction: "%{chapter} %{chapterNumber} %{chapterTitle}"
  $page.appendix: "%{appendix} %{number} %{title}"
  figure: "%{figure} %{number}"
  table: "%{table} %{number}"
  $example: "%{example} %{number}"
  "[data-type=equation]": "%{equation} %{number}"
  "[data-type=exercise], [data-type=exercise-question]": "%{exercise} %{place}"
  $note: "%{label} %{number}"
