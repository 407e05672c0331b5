#set page(paper: "a4", margin: 2cm)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 11pt)
#set par(justify: true)
#set smartquote(enabled: false)
#set table(stroke: 0.4pt + luma(170), inset: (x: 6pt, y: 3.3pt))
#show table: set text(size: 9.5pt)
#show table: set par(justify: false)
#show table.cell.where(y: 0): strong
#set figure(numbering: none)
#set figure.caption(position: top)
#show figure: it => context {
  set block(breakable: measure(it.body, width: 17cm).height > 9cm)
  it
}
#show heading: set par(justify: false)
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): set text(size: 19pt)
#show raw.where(block: true): it => block(
  width: 100%, fill: luma(245), inset: 6pt, radius: 2pt,
  breakable: it.lines.len() > 15 or it.text.len() > 1500,
  text(size: 7.7pt, it), // 100 columns fit
)
#show box: it => if it.body != none and it.body.func() == image {
  box(width: 100%, align(center, it.body))
} else { it }
#show raw.where(block: true): set par(justify: false)
#show quote.where(block: true): it => context block(
  width: 100%, stroke: (left: 2pt + luma(170)), inset: (left: 8pt, y: 3pt), above: 0.7em,
  breakable: measure(it.body, width: 16.5cm).height > 7cm,
  it.body,
)
#let horizontalrule = line(length: 100%, stroke: 0.6pt)
// Names that pandoc writes and Typst has dropped.
#let sect = sym.inter
#let diff = sym.partial
// A Vmatrix stands for a matrix without brackets: see equations.py.
#let mat(delim: "(", ..cells) = math.mat(delim: if delim != "||" { delim }, column-gap: 1em, ..cells)
// The parts of a short report's title page.
#let centred(size, it) = align(center, { set par(justify: false); text(size: size, it) })
#show <title-top>: centred.with(13pt)
#show <title-course>: it => v(1fr) + centred(14pt, it)
#show <title-lab>: centred.with(19pt)
#show <title-details>: it => {
  set par(justify: false, leading: 0.9em)
  v(1fr) + pad(left: 50%, text(size: 12pt, it)) + v(3cm)
  pagebreak()
}
#set page(footer: context if here().page() > query(<title-details>).len() {
  align(center, counter(page).display())
})
