// Formulas. `alt` is what a screen reader says, and `source` an equation whose content is taken.
#import "text.typ": *

#let gap(width) = box(width: width)
#let newline() = linebreak()
#let phantom(body) = hide(body)
#let strut(body) = context box(width: measure(math.equation(body)).width)
#let shaded(fill, body) = box(
  fill: fill,
  outset: (y: 0.1em),
  inset: (x: 0.08em),
  text(top-edge: "bounds", bottom-edge: "baseline", math.equation(body)),
)
#let framed(body, radius: 0pt) = box(
  stroke: 0.04em,
  radius: radius,
  inset: 0.3em,
  baseline: 50% - 0.28em,
  text(top-edge: "bounds", bottom-edge: "bounds", math.equation(body)),
)
#let words(string, bold, italic) = text(
  font: fonts.body,
  weight: if bold { "bold" } else { "regular" },
  style: if italic { "italic" } else { "normal" },
  string,
)

#let formula(alt, source) = math.equation(alt: alt, source.body)

// Typst would let it reach into the lines above and below.
#let tall-formula(alt, source) = text(top-edge: "bounds", bottom-edge: "bounds", formula(alt, source))

#let unbroken(body) = context box(width: measure(body).width + 0.1pt, body)

#let shrunk(body, width, room) = scale(room / width * 100%, reflow: true, box(width: width, body))

// One that cannot be broken is made smaller, so far that a full stop after it still fits.
#let rigid-formula(alt, source, room) = context {
  let body = tall-formula(alt, source)
  let width = measure(body).width + 0.1pt
  if width <= room { body } else { box(baseline: 50% - 0.25em, shrunk(body, width, room * 0.99)) }
}

#let displayed(alt, source, room: none, rigid: false) = {
  let body = math.equation(block: true, alt: alt, source.body)
  if room == none { return body }
  context {
    let width = measure(body).width
    if width <= room { body } else if rigid or width < room * 1.15 {
      block(shrunk(body, width, room))
    } else {
      align(center, par(justify: false, tall-formula(alt, math.equation(math.display(source.body)))))
    }
  }
}

// The pieces of a formula that is higher than the page.
#let long-formula(pieces) = block(width: 100%, spacing: 0.95em, {
  set block(spacing: 0pt)
  show math.equation.where(block: true): set block(spacing: 0pt)
  pieces
})

// One that cannot be cut is made to fit the page.
#let page-formula(alt, source, room) = context {
  let body = math.equation(block: true, alt: alt, source.body)
  let (width, height) = measure(body)
  align(center, shrunk(body, width, calc.min(width, room, width * (area.height * 0.9 / height))))
}

// `balance` is the room on the left that keeps the formula in the middle of the line.
#let numbered-equation(number, balance, margin, body) = block(spacing: 0.95em, inset: sides(start: balance), grid(
  columns: (1fr, margin),
  align: (center + horizon, end + horizon),
  body, text(font: fonts.heading, size: 0.95em, fill: accent-color, number),
))
