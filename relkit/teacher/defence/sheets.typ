#let data = json(bytes(sys.inputs.data))
#let words = data.words
#set page(paper: "a4", margin: 1.8cm)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), lang: data.lang)
#set text(size: if data.key { 9.5pt } else { 11pt })
#set smartquote(enabled: false)

// No line ends inside "b = 600 h", "mm/h" or "χ²(0.95; 8)".
#let glued(run) = run.replace(
  regex("\\b\\pL = |\\d (h|mm|kN|год|ч|мм|кН|шт)\\b|/\\pL|\\([\\d.]+; "),
  found => found.text.replace(" ", sym.space.nobreak).replace("/", "/" + sym.wj),
)
// A list among the runs of a text is a power. `super` would not raise a power of a power.
#let rich(runs) = for run in runs {
  if type(run) == array {
    sym.wj // no line ends between a base and its power
    box(move(dy: -0.4em, text(size: 0.75em, rich(run))))
  } else { glued(run) }
}
#let blank(width) = box(width: width, stroke: (bottom: 0.5pt))
#let item(number, body) = grid(columns: (1.6em, 1fr), strong[#number.], body)

#let sheet(paper) = {
  text(size: 9pt, data.course)
  block(text(size: 14pt, strong(paper.heading)))
  [*#words.title.* #h(1em) #words.student: ]
  if paper.student == "" { blank(1fr) } else { paper.student + h(1fr) }
  [#h(1em) #words.code: #paper.code]
  line(length: 100%, stroke: 0.5pt)
  if paper.problems.len() > 0 { emph(words.note) }
  for (number, problem) in paper.problems.enumerate(start: 1) {
    item(number, if problem.own { strong(words.own) + " " } + rich(problem.text))
    v(1fr)
    let label = if problem.exact { words.exact } else { words.answer }
    align(right)[#label: #blank(3.5cm) #problem.unit]
  }
  if paper.questions.len() > 0 { block(above: 1.5em, strong(words.questions)) }
  for (number, question) in paper.questions.enumerate(start: paper.problems.len() + 1) {
    item(number, rich(question.text))
    v(0.6fr)
  }
  [#words.mark: #blank(2.5cm) #h(1fr) #words.signature: #blank(4cm)]
}

#let key(paper) = block(breakable: false, below: 1.6em, {
  line(length: 100%, stroke: 0.8pt)
  [*#paper.student* #words.code: *#paper.code* #h(1fr) #paper.heading]
  for (number, problem) in paper.problems.enumerate(start: 1) {
    item(number, {
      text(fill: luma(70), rich(problem.text))
      linebreak()
      [*#words.answer: #problem.answer #problem.unit* #h(0.7em) #rich(problem.working)]
      if problem.wrong != "" [\ #emph[#words.wrong: #problem.wrong.] #rich(problem.reveals)]
    })
  }
  for (number, question) in paper.questions.enumerate(start: paper.problems.len() + 1) {
    item(number, [#text(fill: luma(70), rich(question.text)) \ #rich(question.answer)])
  }
})

#if data.key {
  set page(numbering: "1", header: [#words.title #h(1fr) #data.course])
  data.papers.map(key).join()
} else {
  data.papers.map(sheet).join(pagebreak())
}
