// Headings. That of a unit, chapter or page carries its rank as a label, by which the running heads find it.
#import "text.typ": *

#let display-text(points, body, fill: primary, weight: "bold", ..more) = {
  set text(font: fonts.heading, size: size * points / 10.5, weight: weight, fill: fill, hyphenate: false, ..more)
  set par(justify: false, leading: 0.18em)
  body
}

#let capitals(points, color, body) = display-text(points, fill: color, tracking: 0.05em, upper(body))

#let opener(kicker, title, points, drop) = block(width: 100%, sticky: true, below: 1.6em, inset: (top: drop), {
  if kicker != none { block(below: 0.7em, capitals(14, accent-color, kicker)) }
  block(above: 0pt, below: 0.9em, display-text(points, title))
  line(length: 100%, stroke: 1.5pt + primary)
})

// A heading's tag is titled with its characters alone. So one with a formula holds its plain text, and its title beside that.
#let plain-heading(title, plain, ..more) = if plain == none { heading(title, supplement: none, ..more) } else { heading(plain, supplement: title, ..more) }
#let title-of(heading) = if heading.supplement in (none, []) or heading.label == <contents> { heading.body } else { heading.supplement }

#let part-title(rank, level, title, plain: none, number: none, kicker: none, notes: none) = {
  let numbered = if number != none { text(fill: accent-color, number) + h(0.55em) } + title + notes
  show heading: _ => if rank == "unit" {
    opener(kicker, title + notes, 36, area.height * 0.25)
  } else if rank == "chapter" {
    context {
      let title = opener(kicker, title + notes, 28, 0pt)
      if page.columns > 1 { place(top, scope: "parent", float: true, title) } else { title }
    }
  } else if rank == "section" {
    block(sticky: true, above: 2.1em, below: 0.9em, display-text(17, numbered))
  } else {
    block(sticky: true, above: 1.7em, below: 0.8em, display-text(14, numbered))
  }
  [#plain-heading(title, plain, level: level, numbering: if number != none { (..) => number })#label(rank)]
}

#let run-head(body) = block(sticky: true, below: 0.5em, strong(body))

#let subtitle(look, level, title, plain: none, color: none) = {
  let color = if color == none { primary } else { color }
  let stand(above, below, body) = block(sticky: true, above: above * size, below: below * size, body)
  show heading: _ => if look == "major" {
    stand(1.5, 0.6, display-text(13.5, title))
  } else if look == "minor" {
    stand(1.3, 0.5, display-text(11.5, weight: "semibold", title))
  } else if look == "least" {
    stand(1.1, 0.45, display-text(10.5, fill: black, weight: "semibold", title))
  } else if look == "example" {
    let tab = block(fill: color, inset: sides(end: 9pt, y: 3.5pt), outset: sides(start: 12pt), display-text(10.5, fill: white, title))
    stand(0.9, 0.7, tab)
  } else if look == "note" {
    stand(0.9, 0.55, display-text(11, fill: color, title))
  } else if look == "solution" {
    stand(0.9, 0.45, display-text(10.5, fill: color, title))
  } else {
    stand(0.9, 0.45, display-text(10.5, fill: black, weight: "semibold", title))
  }
  plain-heading(title, plain, level: level, outlined: false)
}
