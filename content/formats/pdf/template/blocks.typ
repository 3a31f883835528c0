// Boxes, lists, figures and tables. Insets across the line are also known to the code that writes the book.
#import "text.typ": *

#let tint(color) = color.lighten(94%)
#let rule = line(length: 100%, stroke: hairline)
#let small(body) = block(text(size: 0.85em, body))
#let lead-in(body) = block(width: 100%, sticky: true, body)
#let centered(body) = align(center, body)
#let aligned(side, body) = {
  set par(justify: false)
  align(side, body)
}

#let note(color, body, whole: false, shape: "bar") = block(
  width: 100%,
  fill: if shape != "frame" { tint(color) },
  stroke: (bar: sides(start: 2pt + color), frame: 0.9pt + color, band: (top: 2.5pt + color, bottom: 0.5pt + color)).at(shape),
  radius: if shape == "frame" { 4pt } else { 0pt },
  inset: sides(start: 11pt, end: 9pt, y: 8pt),
  spacing: 1.2em,
  breakable: not whole,
  body,
)

#let example(color, body, whole: false) = block(
  width: 100%,
  stroke: sides(start: 0.8pt + color),
  inset: sides(start: 12pt, bottom: 2pt),
  spacing: 1.4em,
  breakable: not whole,
  body,
)

#let quotation(body) = quote(block: true, body)

// The rules of passages that follow each other meet.
#let passage(kind, body) = if kind == "annotation" {
  block(width: 100%, fill: tint(accent-color), inset: (x: 11pt, y: 5pt), radius: 3pt, text(font: fonts.heading, size: 0.92em, body))
} else {
  let rule = (source: 1.5pt + luma(140), sample: 3pt + primary.lighten(45%), annotated: (paint: accent-color, thickness: 1.5pt, dash: "dashed"))
  block(width: 100%, inset: sides(start: 22pt), block(width: 100%, stroke: sides(start: rule.at(kind)), outset: sides(start: 10pt, y: 0.375em), body))
}

#let citation(body) = {
  set par(hanging-indent: 1.7em, justify: false)
  body
}

#let listing(text-size, body, whole: false, tight: false, centered: false) = block(
  breakable: not whole,
  width: 100%,
  fill: luma(250),
  stroke: 0.4pt + luma(215),
  inset: if tight { 3pt } else { (x: 10pt, y: 7pt) },
  radius: 2pt,
  {
    set par(justify: false)
    set text(dir: ltr, size: text-size / 0.85)
    align(if centered { center } else { left }, monospaced(body))
  },
)

// Where a line of a program is too long for the page.
#let wrapped = text(fill: accent-color, "↩" + linebreak() + "↪ ")

#let indented(width, body) = pad(..sides(start: width), body)
#let beside(width, label, body) = grid(columns: (width, 1fr), label, body)
#let abreast(gutter, ..cells) = block(breakable: false, grid(columns: (1fr, 1fr), column-gutter: gutter, ..cells))

#let item-spacing(loose) = if loose { 0.7em } else { 0.42em }
#let item-mark(width, mark) = box(width: width, marker(mark))

#let bullets(marks, width, items, loose: false) = list(
  marker: item-mark(width, marks.first()),
  body-indent: 0pt,
  spacing: item-spacing(loose),
  ..items,
)

#let steps(marks, width, items, loose: false) = enum(
  numbering: number => item-mark(width, marks.at(number - 1)),
  number-align: start + top,
  body-indent: 0pt,
  spacing: item-spacing(loose),
  ..items,
)

#let definition(term, meaning) = block(spacing: 0.5em, terms(
  separator: h(0.6em),
  hanging-indent: 1.5em,
  terms.item(term, meaning),
))

// Text in an SVG that names no font takes the one round it.
#let picture(body) = align(center, text(font: fonts.heading, body))
#let subfigures(columns, gutter, cells) = grid(columns: (1fr,) * columns, gutter: gutter, ..cells)

#let caption-text(body) = {
  set text(font: fonts.heading, size: size * 0.88)
  set par(justify: false)
  body
}

#let illustration(body, caption: none, breakable: false) = {
  // A short caption is centred, and a long one is flush left.
  show figure: it => block(width: 100%, spacing: 1.2em, breakable: breakable, {
    set block(breakable: true)
    align(start, it.body)
    if it.caption != none { align(center, block(above: 0.7em, align(start, it.caption))) }
  })
  show figure.caption: it => caption-text(it.body)
  figure(body, caption: caption, kind: image, numbering: none, outlined: false)
}

#let rules(..edges) = edges.named().pairs().map(((edge, drawn)) => (edge, if drawn { hairline })).to-dict()

#let tabular(widths, text-size, head-rows, head, body, caption: none, long: false, ruled: true, shaded: true) = {
  let rows = {
    set text(font: fonts.heading, size: text-size)
    set par(justify: false, spacing: 0.5em)
    set table.cell(breakable: false)
    table(
      columns: widths,
      inset: (x: text-size * 0.55, y: text-size * 0.34),
      align: start,
      stroke: if ruled { hairline },
      fill: if shaded { (_, row) => if row < head-rows { primary.lighten(86%) } else { white } },
      ..if head-rows > 0 { (table.header(repeat: long, ..head),) },
      ..body,
    )
  }
  // The caption stands above, where a reader of a table that goes on for pages needs it.
  show figure: it => block(width: 100%, spacing: 1.1em, breakable: long, align(center, {
    if it.caption != none {
      block(sticky: true, below: 0.5em, align(start, it.caption))
    }
    // A figure forbids breaks in all the blocks inside it.
    set block(breakable: true)
    it.body
  }))
  show figure.caption: it => caption-text(it.body)
  figure(rows, caption: caption, kind: table, numbering: none, outlined: false)
}

#let head-cell(body) = text(weight: "bold", fill: primary.darken(20%), body)

#let with-floats(body) = block(width: 100%, above: 1.2em, body)
#let floating(side, body) = place(side + center, float: true, clearance: 1.3em, body)
#let sideways(length, body) = align(center, rotate(-90deg, reflow: true, block(width: length, align(start, body))))
