// The pages of a book. Its source imports everything from here.
#import "blocks.typ": *
#import "math.typ": *
#import "matter.typ": *

#let openers = selector(<unit>).or(<chapter>).or(<contents>)

#let name-of(title) = {
  if title.numbering != none { (title.numbering)() + h(0.5em) }
  title-of(title) + turn-back
}

// The chapter on the left-hand page, the section on the right-hand one, and nothing where a chapter opens.
#let running-head = context {
  let sheet = here().page()
  let chapter = query(openers).filter(title => title.location().page() <= sheet).at(-1, default: none)
  if chapter == none or chapter.location().page() == sheet { return }
  let sections = query(selector(<section>).after(chapter.location()))
  let section = sections.filter(title => title.location().page() <= sheet).at(-1, default: chapter)
  let folio = text(weight: "bold", fill: primary, counter(page).display())
  set text(font: fonts.heading, size: size * 0.85, fill: muted, hyphenate: false)
  set par(justify: false)
  if calc.even(sheet) { folio + h(1.4em) + name-of(chapter) } else { align(end, name-of(section) + h(1.4em) + folio) }
}

#let running-foot(words) = context {
  let sheet = here().page()
  set text(font: fonts.heading, size: size * 0.85, fill: muted)
  set par(justify: false)
  // A page that opens a chapter has no running head, so its number stands here.
  let folio = if query(openers).any(title => title.location().page() == sheet) {
    text(weight: "bold", fill: primary, counter(page).display())
  }
  let line = text(size: 0.9em, words)
  if calc.even(sheet) {
    grid(columns: (auto, 1fr), align: (start, end), column-gutter: 1.4em, folio, line)
  } else {
    grid(columns: (1fr, auto), align: start, column-gutter: 1.4em, line, folio)
  }
}

#let book(facts, body) = {
  set document(title: facts.title, author: facts.author-list, keywords: facts.keywords, description: facts.description, date: facts.date)
  set page(..paper, binding: if direction == rtl { right } else { left }, margin: margins, numbering: "i", header: none, footer: none, header-ascent: 35%)
  set text(font: fonts.body, size: size, fallback: false, top-edge: 1em - descent, bottom-edge: -descent, dir: direction, ..facts.language)
  set text(hyphenate: true, spacing: 106%, costs: (runt: 400%))
  set par(justify: justify, leading: if facts.language.at("lang", default: "") in ("ja", "zh", "ko") { 0.6em } else { 0.3em }, spacing: 0.75em, justification-limits: (spacing: (min: 85%, max: 150%)))
  set sub(typographic: false, size: 0.7em, baseline: 0.2em)
  set super(typographic: false, size: 0.7em, baseline: -0.36em)
  set math.mat(delim: none, row-gap: 0.35em)
  set footnote.entry(separator: line(length: 25%, stroke: hairline), indent: 0pt, gap: 0.35em)
  show math.equation: set text(font: fonts.math, weight: "regular", hyphenate: false)
  show math.equation.where(block: true): set block(spacing: 0.95em)
  show quote.where(block: true): set pad(x: 20pt)
  show quote.where(block: true): set block(spacing: 1em)
  show footnote.entry: set text(size: size * 0.8)
  show footnote.entry: set par(justify: false, spacing: 0.4em)

  cover(facts)
  title-page(facts)
  license-page(facts)
  {
    set page(header: running-head, footer: running-foot(""))
    contents(facts)
  }
  pagebreak(to: "odd")
  set page(numbering: "1", header: running-head, footer: running-foot(facts.foot-line))
  counter(page).update(1)
  body
}

// A document of a picture or of some formulas, to find out whether they are at fault.
#let trial(body) = {
  set math.mat(delim: none)
  show math.equation: set text(font: fonts.math)
  set document(title: "-")
  set text(font: fonts.body, fallback: false)
  heading("-")
  body
}
