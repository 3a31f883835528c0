// The cover, the title and licence pages, the contents and the index.
#import "/earlier.typ": earlier
#import "titles.typ": *

// It fills the trimmed page on a ground of the primary colour, and in print the bleed of the three outer edges too.
#let front-cover(facts) = {
  let bleed = if press == none { 0pt } else { press.bleed }
  let (width, height) = (paper.width + bleed, paper.height + 2 * bleed)
  let over-edges(side, body) = place(side + start, dy: if side == top { -bleed } else { bleed }, body)
  if facts.cover == none {
    let shade(height) = over-edges(bottom, pdf.artifact(polygon(
      fill: color.mix((white, if height > paper.height * 0.2 { 9% } else { 17% }), (primary, 87%), space: rgb),
      (0pt, height * 0.45),
      (width, 0pt),
      (width, height),
      (0pt, height),
    )))
    shade(paper.height * 0.26)
    shade(paper.height * 0.12)
    pad(x: paper.width * 0.11, top: paper.height * 0.2, {
      line(length: 22%, stroke: 6pt + accent-color.lighten(45%))
      v(1.5em)
      display-text(paper.width.pt() / 13, fill: white, par(facts.title))
      let under(size, words) = if words != "" { display-text(paper.width.pt() / size, fill: white, weight: "regular", par(words)) }
      under(26, facts.subtitle)
      v(2em)
      // A long list of names is left to the title page.
      if facts.authors.len() < 400 { under(34, facts.authors) }
      v(1em)
      under(40, facts.publisher)
    })
  } else if calc.abs(facts.cover-ratio * (paper.width / paper.height) - 1) < 0.04 {
    // A cover of nearly the page's shape is trimmed to it. Any other is shown whole.
    over-edges(top, box(width: width, height: height, image(facts.cover, width: 100%, height: 100%, fit: "cover", alt: facts.cover-alt)))
  } else {
    let inset = if press == none { 0pt } else { 0.25in }
    pad(inset, image(facts.cover, width: 100%, height: 100%, fit: "contain", alt: facts.cover-alt))
  }
}

#let cover(facts) = page(margin: 0pt, fill: if facts.cover == none { primary }, front-cover(facts))

#let title-page(facts) = {
  if press == none { pagebreak(to: "odd") }
  v(22%)
  display-text(34, par(facts.title))
  if facts.subtitle != "" { display-text(19, weight: "regular", par(facts.subtitle)) }
  v(0.6em)
  line(length: 100%, stroke: 1.5pt + primary)
  if facts.authors != "" { display-text(15, fill: black, weight: "regular", par(facts.authors)) }
  for names in facts.contributors { display-text(12, fill: black, weight: "regular", par(names)) }
  v(1fr)
  if facts.logo != none { pdf.artifact(image(facts.logo, width: calc.min(144pt, 48pt / facts.logo-ratio))) }
  if facts.published != "" { display-text(12, fill: black, weight: "regular", par(facts.published)) }
}

#let address(url) = if url.starts-with(regex("https?://")) { go(url, url) } else { url }

#let license-page(facts) = {
  pagebreak()
  set text(font: fonts.heading, size: size * 0.9, hyphenate: false)
  set par(justify: false, spacing: 1.1em)
  v(1fr)
  par(strong(facts.title))
  if facts.published != "" { par(facts.published) }
  for words in facts.copyright { par(words) }
  if facts.license != "" or facts.license-url != "" {
    par(facts.licensed-under + " " + facts.license + linebreak() + address(facts.license-url))
  }
  if facts.isbns.len() > 0 { par(facts.isbns.join(linebreak())) }
  if facts.edition.len() > 0 { par(facts.edition.map(((name, value)) => [#name: #value]).join(linebreak())) }
  if facts.address != "" { par(facts.read-online + ": " + address(facts.address)) }
}

// The page numbers of the anchors in this signature. Those of earlier ones are in `earlier`.
#let own-pages() = {
  let shift = query(<shift>).map(it => it.value).sum(default: 0)
  query(<anchor>).map(it => (str(it.value), it.location().page() + shift)).to-dict()
}
#let page-at(anchor) = if str(anchor) in earlier { earlier.at(str(anchor)) } else { own-pages().at(str(anchor), default: 0) }

#let contents-entry(entry, next) = {
  let (rank, number) = entry
  let major = rank in ("unit", "chapter")
  let (indent, width) = if rank == "unit" { (0em, 0em) } else if major { (0em, 2.2em) } else if rank == "section" { (2.2em, 2.9em) } else { (6.3em, 0em) }
  let leader = box(width: 1fr, inset: (x: 0.3em), if not major { repeat(gap: 0.25em, text(fill: luma(150), ".")) })
  set text(font: fonts.heading, hyphenate: false)
  set par(justify: false)
  block(sticky: next != none and next.level > entry.level, above: if major { 1.2em } else { 0.36em }, below: 0.36em, inset: sides(start: indent + width), jump(
    entry.address,
    text(weight: if major { "bold" } else { "regular" }, fill: if rank == "unit" { accent-color } else if major { primary } else { black }, {
      outdent(width, text(fill: accent-color, if width > 0em { number }))
      if width == 0em and number != none { number + if major { h(0.7em) } else { " " } }
      entry.title + turn-back
      leader
      str(page-at(entry.anchor))
    }),
  ))
}

// Only an outline is tagged as a table of contents, and it needs headings to list. So it is given unseen ones.
#let contents(facts, own-anchor, entries) = {
  pagebreak()
  anchor(own-anchor)
  show heading: it => if it.outlined { none } else { opener(none, it.body, 28, 0pt) }
  show outline.entry: it => {
    let at = int(it.element.body.text)
    contents-entry(entries.at(at), entries.at(at + 1, default: none))
  }
  [#heading(level: 1, outlined: false, bookmarked: true, facts.contents)<contents>]
  pdf.artifact(for (at, entry) in entries.enumerate() { heading(level: entry.level, bookmarked: false, str(at)) })
  outline(title: none)
}

#let page-of(target) = h(1fr) + context text(fill: muted, str(page-at(target)))

#let index-pages(columns, gutter, body) = {
  set page(columns: columns)
  set std.columns(gutter: gutter)
  set text(size: size * 0.88)
  set par(justify: false)
  body
}

#let index-letter(body) = block(sticky: true, above: 1.3em, below: 0.5em, display-text(12, fill: accent-color, body))

#let index-entry(term, address, ..targets) = block(spacing: 0.3em, par(hanging-indent: 1em, {
  term + turn-back
  context {
    let places = targets.pos().map(target => (page-at(target), target))
    for (number, target) in places.dedup(key: place => place.first()).sorted(key: place => place.first()) {
      ", " + go(address.replace(":0:", ":" + str(target) + ":"), str(number))
    }
  }
}))
