// What stands inside a line.
#import "/design.typ": *

// How far a line reaches below its baseline. A box sits on the baseline with its bottom edge.
#let descent = 0.24em
#let rim = if press == none { 0pt } else { press.rim }
// On a press, text is printed with the black plate alone.
#let black = if press == none { black } else { cmyk(0%, 0%, 0%, 100%) }
#let muted = luma(85)
#let hairline = 0.5pt + luma(175)

// The sides of a box, as the book's direction has them.
#let sides(start: none, end: none, ..others) = {
  let (first, last) = if direction == rtl { ("right", "left") } else { ("left", "right") }
  others.named() + ((first, start), (last, end)).filter(side => side.last() != none).to-dict()
}

// After a title in another script, this keeps a page number from joining it on the wrong side.
#let turn-back = if direction == rtl { "\u{200f}" }

#let in-language(body, ..settings) = {
  set text(..settings)
  body
}

// Typst drops a space of no width before it looks for places to break a line.
#let may-break = h(0.01pt)
#let anchor(number) = [#metadata(number)<anchor>]
#let jump(destination, body) = if press == none { link(destination, body) } else { body }
#let go(destination, body) = if press == none { link(destination, text(fill: link-color, body)) } else { body }
// Some languages repeat a hyphen at the start of the next line, which would make another address.
#let verbatim(body) = context if text.lang in ("pl", "cs", "sk", "hr", "pt", "es") { text(lang: "en", hyphenate: false, body) } else { body }
#let printed-address(body) = context text(font: fonts.heading, size: calc.max(text.size * 0.9, 6.2pt), weight: "regular", style: "normal", hyphenate: false, dir: ltr, verbatim("(" + body + ")"))
#let plain(body) = text(weight: "regular", style: "normal", body)
#let monospaced(body) = context text(font: fonts.code, size: calc.max(text.size * 0.85, 6.2pt), spacing: 100%, hyphenate: false, ligatures: false, overhang: false, body)
#let quoted(body) = quote(block: false, body)
#let double-underline(body) = underline(offset: 0.28em, underline(offset: 0.13em, body))
#let icon(body) = box(baseline: 25%, body)
#let marker(body) = text(fill: primary, body)
#let exercise-number(body) = text(font: fonts.heading, weight: "bold", fill: primary, body)
#let caption-label(body) = text(weight: "bold", fill: accent-color, body) + h(0.25em)

// Hangs a label to the left of the line that it begins.
#let outdent(width, body) = h(-width) + box(width: width, baseline: descent, body)

#let foot(number, body) = footnote(numbering: _ => number, h(0.25em) + body)

// For a call in something that is repeated: its mark is printed apart.
#let unmarked-foot(number, body) = {
  show footnote: none
  foot(number, body)
}
