// For the printer: crop marks, and the cover as one sheet.
#import "titles.typ": *

// `folds` are places across the sheet that get a mark too. The marks keep out of the bleed, and are on every plate.
#let crop-marks(width, folds: ()) = if press != none and press.rim > press.bleed {
  let length = press.rim - press.bleed - 3pt
  let mark(x, y, end) = place(top + left, dx: x, dy: y, line(end: end, stroke: 0.25pt + cmyk(100%, 100%, 100%, 100%)))
  let (across, down) = (width + 2 * rim, paper.height + 2 * rim)
  for x in (0pt, width, ..folds) { for y in (0pt, down - length) { mark(rim + x, y, (0pt, length)) } }
  for y in (0pt, paper.height) { for x in (0pt, across - length) { mark(x, rim + y, (length, 0pt)) } }
}

// `bars` has a 1 for each dark module.
#let barcode(bars, number) = block(fill: white, inset: (x: 12pt, y: 7pt), {
  set text(font: fonts.heading, size: 8pt, fill: black, dir: ltr)
  let module = 0.33mm
  block(width: 95 * module, height: 20mm, below: 3pt, for run in bars.matches(regex("1+")) {
    place(top + left, dx: run.start * module, rect(width: run.text.len() * module, height: 100%, fill: black))
  })
  box(width: 95 * module, align(center, number))
})

#let wrapper(facts, spine, bars, front) = {
  let (width, bleed) = (2 * paper.width + spine, press.bleed)
  let (back-x, front-x) = (0pt, paper.width + spine)
  if direction == rtl { (back-x, front-x) = (front-x, back-x) }
  let panel(x, across, body) = place(top + left, dx: rim + x, dy: rim, block(width: across, height: paper.height, body))
  page(width: width + 2 * rim, margin: 0pt, foreground: crop-marks(width, folds: (paper.width, paper.width + spine)), {
    place(top + left, dx: rim - bleed, dy: rim - bleed, rect(width: width + 2 * bleed, height: paper.height + 2 * bleed, fill: primary))
    panel(front-x, paper.width, front)
    // A narrower spine has no room for type that must not slip onto the covers.
    if spine >= 6mm {
      let upwards = facts.language.at("lang", default: "") in ("de", "fr", "es", "it")
      let words = display-text(calc.min(spine.pt() * 0.5, 24) * 10.5pt / size, fill: white, facts.title + if facts.publisher != "" {
        h(2em) + text(weight: "regular", size: 0.7em, facts.publisher)
      })
      panel(paper.width, spine, place(center + horizon, rotate(if upwards { -90deg } else { 90deg }, context {
        let natural = measure(words).width + 1pt
        scale(calc.min(1, paper.height * 0.88 / natural) * 100%, box(width: natural, words))
      })))
    }
    panel(back-x, paper.width, pad(x: paper.width * 0.11, y: paper.height * 0.1, block(width: 100%, height: 100%, {
      display-text(20, fill: white, par(facts.title))
      if facts.blurb != "" { display-text(12, fill: white, weight: "regular", par(leading: 0.45em, facts.blurb)) }
      place(bottom + start, block(width: 55%, display-text(11, fill: white, weight: "regular", {
        if facts.logo != none { block(fill: white, inset: 5pt, image(facts.logo, width: calc.min(120pt, 40pt / facts.logo-ratio))) }
        for words in (facts.published, facts.license) { if words != "" { par(words) } }
      })))
      if bars != none { place(bottom + end, barcode(..bars)) }
    })))
  })
}
