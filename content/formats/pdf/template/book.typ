// The pages of a book. Its source imports everything from here.
#import "blocks.typ": *
#import "math.typ": *
#import "matter.typ": *
#import "press.typ": *

#let openers = selector(<unit>).or(<chapter>).or(<contents>)

#let name-of(title) = {
  if title.numbering != none { (title.numbering)() + h(0.5em) }
  title-of(title) + turn-back
}

// The chapter on the left-hand page, the section on the right-hand one, and nothing where a chapter opens.
#let running-head(folio) = context {
  let sheet = here().page()
  let chapter = query(openers).filter(title => title.location().page() <= sheet).at(-1, default: none)
  if chapter == none or chapter.location().page() == sheet { return }
  let sections = query(selector(<section>).after(chapter.location()))
  let section = sections.filter(title => title.location().page() <= sheet).at(-1, default: chapter)
  let folio = text(weight: "bold", fill: primary, folio(sheet))
  set text(font: fonts.heading, size: size * 0.85, fill: muted, hyphenate: false)
  set par(justify: false)
  if calc.even(sheet) { folio + h(1.4em) + name-of(chapter) } else { align(end, name-of(section) + h(1.4em) + folio) }
}

#let running-foot(folio, words) = context {
  let sheet = here().page()
  set text(font: fonts.heading, size: size * 0.85, fill: muted)
  set par(justify: false)
  // A page that opens a chapter has no running head, so its number stands here.
  let folio = if query(openers).any(title => title.location().page() == sheet) {
    text(weight: "bold", fill: primary, folio(sheet))
  }
  let line = text(size: 0.9em, words)
  if calc.even(sheet) {
    grid(columns: (auto, 1fr), align: (start, end), column-gutter: 1.4em, folio, line)
  } else {
    grid(columns: (1fr, auto), align: start, column-gutter: 1.4em, line, folio)
  }
}

#let book(facts, body) = {
  set page(width: paper.width + 2 * rim, height: paper.height + 2 * rim, foreground: crop-marks(paper.width))
  set page(binding: if direction == rtl { right } else { left }, margin: margins.pairs().map(((side, width)) => (side, width + rim)).to-dict())
  set page(header-ascent: margins.top * 0.35, footer-descent: margins.bottom * 0.3)
  set text(font: fonts.body, size: size, fill: black, fallback: false, top-edge: 1em - descent, bottom-edge: -descent, dir: direction, ..facts.language)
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
  body
}

// In print a chapter opens on a right-hand page, and a page that is left over before it stays blank.
#let new-chapter = if press == none { pagebreak(weak: true) } else {
  set page(header: none, footer: none)
  pagebreak(weak: true, to: "odd")
}

#let press-cover(facts, spine, bars) = {
  set document(title: facts.title, author: facts.author-list, date: none)
  show: book.with(facts)
  wrapper(facts, spine, bars, front-cover(facts))
}

// Where the anchors are, for the links, the bookmarks and the page numbers of other signatures.
#let spots = context {
  let points(length) = calc.round(length.pt(), digits: 1)
  let spot(anchor) = {
    let (page, x, y) = anchor.location().position()
    (anchor.value, page, points(x), points(paper.height + 2 * rim - y + 10pt))
  }
  [#metadata(query(<anchor>).map(spot))<spots>]
}

#let front-matter(facts, contents-anchor, entries) = {
  set document(title: facts.title, author: facts.author-list, keywords: facts.keywords, description: facts.description, date: facts.date)
  show: book.with(facts)
  if press == none { cover(facts) }
  title-page(facts)
  license-page(facts)
  spots
  {
    let folio(sheet) = numbering("i", sheet)
    set page(header: running-head(folio), footer: running-foot(folio, ""))
    contents(facts, contents-anchor, entries)
  }
}

// Some chapters. The pages before them are thrown away: they hold the headings that PDF/UA wants above the first one.
#let signature(facts, body) = {
  set document(title: facts.title, date: none)
  show: book.with(facts)
  page({
    for level in range(facts.level) { heading(level: level + 1, "-") }
    [#metadata(facts.shift)<shift>]
    spots
  })
  if facts.waste > 1 { page[] }
  let folio(sheet) = str(sheet + facts.shift)
  set page(header: running-head(folio), footer: running-foot(folio, facts.foot-line))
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
