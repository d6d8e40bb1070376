// The template of docbook-ls. The text of a book is nothing but calls of these functions.
// A project's `docbook-ls.typ` comes after this one, so what it defines replaces what is here.

#let accent-colour = rgb("#1b4f8a")
#let faint-colour = luma(90)
#let rule-colour = luma(195)
#let panel-colour = luma(246)
#let code-font = "DejaVu Sans Mono"

// Pages

#let running-head(title) = [#metadata(title)<running-head>]

#let new-page() = {
  pagebreak(weak: true)
  [#metadata(none)<opening-page>]
  counter(footnote).update(0)
}

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() <= most { words } else { letters.slice(0, most).join().trim() + "…" }
}

#let page-header(title) = context {
  let this-page = here().page()
  let opens = query(<opening-page>).any(mark => mark.location().page() == this-page)
  if this-page == 1 or opens { return }
  let heads = query(<running-head>).filter(head => head.location().page() <= this-page)
  set text(size: 9pt, fill: faint-colour, hyphenate: false)
  set par(justify: false)
  block(stroke: (bottom: 0.4pt + rule-colour), inset: (bottom: 5pt), grid(
    columns: (auto, 1fr),
    align: (start, end),
    column-gutter: 2em,
    emph(shortened(title, 40)),
    if heads.len() > 0 { shortened(heads.last().value, 62) },
  ))
}

#let page-footer = context if here().page() > 1 {
  align(center, text(size: 9pt, counter(page).display()))
}

// `language` holds the `lang`, `region` and `dir` of `text`.
#let whole-document(
  title: "", authors: (), keywords: (), date: auto, paper: "a4", language: (:), body,
) = {
  set document(title: title, author: authors, keywords: keywords, date: date)
  set page(paper: paper, margin: (x: 26mm, y: 27mm), numbering: "1")
  set page(header: page-header(title), footer: page-footer)
  set text(font: "Libertinus Serif", size: 11pt, ..language)
  // Names and paths cannot stretch or be hyphenated, so justified lines would have wide gaps.
  set par(justify: false, leading: 0.62em, spacing: 1.1em)
  body
}

// Title pages and headings

#let details(body) = block(text(size: 0.9em, {
  set par(justify: false)
  body
}))
#let credit(body) = block(body)
#let subtitle(body) = block(sticky: true, text(size: 1.2em, style: "italic", body))

#let title-page(title, subtitle, people, rest) = {
  page(header: none, footer: none, {
    set par(justify: false)
    set text(hyphenate: false)
    v(1fr)
    block(text(size: 30pt, weight: "bold", title))
    block(above: 1.6em, text(size: 16pt, style: "italic", subtitle))
    block(above: 2em, below: 2em, line(length: 100%, stroke: 1.5pt + accent-colour))
    set block(spacing: 1.2em)
    text(size: 12pt, people)
    v(2fr)
  })
  if rest != [] { page(header: none, details(rest)) }
}

#let title-block(title, subtitle, people, rest) = {
  block(below: 1.5em, width: 100%, {
    set par(justify: false)
    set text(hyphenate: false)
    block(text(size: 22pt, weight: "bold", title))
    if subtitle != [] { block(above: 1.2em, text(size: 14pt, style: "italic", subtitle)) }
    block(above: 1.3em, below: 1.3em, line(length: 100%, stroke: 1pt + accent-colour))
    people
  })
  if rest != [] { details(rest) }
}

// The words before the title of a chapter or a part.
#let heading-label(body) = text(fill: accent-colour, body)

// `rank` is "part", "chapter", or "section-1" to "section-4".
#let division-heading(rank, level: 1, listed: true, body) = {
  let size = (part: 26pt, chapter: 21pt, section-1: 15pt, section-2: 12.5pt).at(rank, default: 11pt)
  let opens-page = not rank.starts-with("section")
  if opens-page { v(if rank == "part" { 50mm } else { 12mm }) }
  show heading: it => block(
    sticky: true,
    above: 1.45 * size,
    below: if opens-page { 1.2 * size } else { 0.8 * size },
    {
      set par(justify: false)
      text(size: size, weight: "bold", hyphenate: false, it.body)
    },
  )
  heading(level: level, outlined: listed, bookmarked: listed, body)
}

// Links, the contents and the index

#let anchor(id) = [#metadata(none)#label(id)]
#let page-of(id) = counter(page).at(label(id)).first()
#let cross-reference(id, body) = link(label(id), text(fill: accent-colour, body))

// Lets a long name break after its punctuation, and anywhere in a long stretch without any.
#let breakable(word) = {
  word.matches(regex("[^[:punct:]]{1,16}[[:punct:]]{0,4}|[[:punct:]]{1,4}"))
    .map(piece => text(hyphenate: false, piece.text))
    .join(box())
}

#let code(body) = context {
  // Code within code keeps its size.
  let size = if text.font == lower(code-font) { 1em } else { 0.82em }
  text(font: code-font, size: size, hyphenate: false, ligatures: false, body)
}

// On paper, a link whose words do not tell its address needs a note.
#let web-link(url, noted: false, body) = {
  link(url, text(fill: accent-colour, body))
  if noted { footnote(link(url, code(breakable(url)))) }
}

#let contents-title(body) = block(
  sticky: true, above: 2em, below: 1em, text(size: 16pt, weight: "bold", body),
)

#let contents-entry(depth, id, body) = block(
  above: if depth == 0 { 0.95em } else { 0.55em },
  below: 0.55em,
  link(label(id), grid(
    columns: (depth * 1.4em, 1fr, 2.4em),
    align: (start, start, end + bottom),
    [],
    par(justify: false, hanging-indent: 1.4em, {
      text(weight: if depth == 0 { "bold" } else { "regular" }, body)
      box(width: 1fr, inset: (x: 0.3em), text(fill: faint-colour, repeat(gap: 0.35em)[.]))
    }),
    context page-of(id),
  )),
)

#let index-columns(body) = columns(2, text(size: 0.9em, body))

// Each place is the id at its start, the id at its end, and whether it is the main one.
#let index-pages(places) = context {
  let by-pages = (:)
  for (first, last, is-main) in places.sorted(key: place => page-of(place.first())) {
    let pages = (page-of(first), page-of(last)).dedup().map(str).join("–")
    if is-main or pages not in by-pages {
      by-pages.insert(pages, link(label(first), if is-main { strong(pages) } else { pages }))
    }
  }
  for pages in by-pages.values() [, #pages]
}

// Blocks

#let indented(amount, body) = context {
  if text.dir == rtl { pad(right: amount, body) } else { pad(left: amount, body) }
}
#let ragged(hang, body) = {
  set par(justify: false, hanging-indent: hang)
  body
  parbreak()
}

#let single-line(body) = block(above: 0.6em, below: 0.6em, body)
#let hanging(body) = block(ragged(1.5em, body))
#let block-title(body) = block(sticky: true, above: 1.2em, below: 0.7em, strong(body))
#let figure-title(body) = block(sticky: true, above: 1.4em, below: 0.7em, strong(ragged(0em, body)))
#let caption(body) = block(text(size: 0.9em, fill: faint-colour, body))
#let equation(body) = align(center, body)
#let quotation(body) = pad(x: 2em, body)
#let attribution(body) = align(end, [— #body])
#let lead(body) = block(sticky: true, below: 0.6em, body)
#let term(body) = block(sticky: true, below: 0.6em, strong(ragged(0em, body)))
#let definition(body) = block(above: 0.6em, indented(1.8em, body))
#let plain-list(body) = block(above: 0.6em, indented(1em, body))
#let plain-item(body) = block(above: 0.5em, below: 0.5em, ragged(2em, body))

#let sidebar(body) = block(width: 100%, inset: 0.9em, stroke: 0.5pt + rule-colour, body)

// `kind` is the element's name, such as "note" or "warning".
#let admonition(kind, body) = {
  let is-grave = kind in ("caution", "danger", "warning")
  let colour = if is-grave { rgb("#a8271f") } else { accent-colour }
  block(
    width: 100%, above: 1.2em, below: 1.2em,
    inset: (x: 0.9em, y: 0.4em), stroke: (left: 2pt + colour), body,
  )
}

// `widest` counts the characters of the longest mark in the list.
#let item(mark, widest, body) = block(above: 0.85em, grid(
  columns: (calc.max(1.2em, widest * 0.5em + 0.3em), 1fr),
  column-gutter: 0.55em,
  grid.cell(align: end, mark), body,
))

// `kind` is "question", "answer" or "callout".
#let labelled(kind, mark, body) = {
  set text(weight: "bold") if kind == "question"
  block(sticky: kind == "question", grid(
    columns: (auto, 1fr),
    column-gutter: 0.55em,
    mark, body,
  ))
}

// `widths` is a number of columns or their shares, and `shrink` a factor for a crowded table.
#let data-table(widths, shrink, ..cells) = {
  set text(size: 0.88em * shrink)
  set par(justify: false)
  table(columns: widths, align: start, stroke: 0.5pt + rule-colour, inset: 0.5em, ..cells)
}
#let header-cell(..options, body) = table.cell(fill: panel-colour, ..options, strong(body))

// Listings

#let panel(body) = block(
  width: 100%, inset: 7pt, radius: 2pt, fill: panel-colour,
  align(left, {
    set par(justify: false, leading: 0.55em)
    set text(font: code-font, dir: ltr, hyphenate: false, ligatures: false, weight: "regular")
    body
  }),
)

// `characters` counts the longest line. The type shrinks to fit it, and below that the lines wrap.
#let listing(characters, body) = layout(room => {
  let character-width = 0.603
  let fitting = (room.width - 16pt) / calc.max(characters, 1) / character-width
  panel(text(size: calc.max(6.5pt, calc.min(8.5pt, fitting)), body))
})
#let verse(body) = block(ragged(0em, body))
#let synopsis(body) = panel(text(size: 8.5pt, body))
#let declaration(body) = block(ragged(2.4em, body))
#let members(body) = pad(left: 2.4em, body)
#let line-number(number) = text(fill: faint-colour, number + "  ")

#let token(class, body) = {
  let colours = (
    hl-comment: faint-colour, hl-keyword: rgb("#67369c"), hl-string: rgb("#1e6b3d"),
    hl-number: rgb("#855600"), hl-name: accent-colour,
  )
  text(fill: colours.at(class, default: black), body)
}

#let callout(body) = box(
  fill: accent-colour, radius: 5pt, inset: (x: 2.5pt), outset: (y: 2pt),
  text(font: code-font, size: 7pt, weight: "bold", fill: white, body),
)

// Words

#let keyword(body) = code(text(weight: "bold", body))
#let variable(body) = code(text(style: "italic", body))
#let name(body) = text(weight: "semibold", body)
#let interface(body) = text(weight: "semibold", body)
#let key(body) = box(
  stroke: 0.4pt + faint-colour, radius: 2pt, inset: (x: 2pt), outset: (y: 2pt),
  text(size: 0.85em, body),
)
#let placeholder(body) = text(fill: faint-colour, style: "italic")[\[#body\]]

// Pictures and formulas

// A pixel is three quarters of a point, and no picture is larger than its room.
#let fitted(source, room, alt: "", width: auto, height: auto, zoom: 100%) = {
  let natural = measure(image(source))
  let wanted = if type(width) == ratio { room.width * width }
    else if width != auto { width.to-absolute() }
    else if height != auto { height.to-absolute() * (natural.width / natural.height) }
    else { natural.width * 75% * zoom }
  let tallest = 190mm * (natural.width / natural.height)
  image(source, alt: alt, width: calc.min(wanted, room.width, tallest))
}
#let picture(source, ..options) = layout(room => fitted(source, room, ..options))
#let inline-picture(source, ..options) = context {
  box(baseline: 20%, fitted(source, (width: 140mm), ..options))
}
#let formula(displayed: false, body) = math.equation(block: displayed, body.body)
