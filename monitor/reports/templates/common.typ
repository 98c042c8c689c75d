// The look that the report, the round sheet and the labels share.

#let data = json(bytes(sys.inputs.data))

// Typst carries this font within it, so that a machine with no fonts prints the same.
#let face = "Libertinus Serif"
#let ink = rgb("#1c2430")
#let navy = rgb("#17466e")
#let grey = rgb("#566070")
#let hair = 0.4pt + rgb("#c3c9d1")
#let wash = rgb("#f2f5f8")

#let quiet(body, size: 8.5pt) = text(size: size, fill: grey, body)
#let eyebrow(body, fill: grey) = text(size: 7pt, weight: "semibold", tracking: 0.7pt, fill: fill, upper(body))

// A pattern is slow to make, and a call with the same length is made only once.
#let run-of(length) = regex("[^\\s\\p{Arabic}]{" + str(length) + ",}")

// A name with no spaces would run out of its cell, so long runs may break anywhere.
#let breakable(body, run: 16) = {
  show run-of(run): it => it.text.clusters().join(box())
  body
}

// The largest of `sizes` at which `body` is no taller than `height`.
#let shrunk(body, height, sizes) = layout(room => {
  let fits(size) = measure(text(size: size, body), width: room.width).height <= height
  text(size: sizes.filter(fits).at(0, default: sizes.last()), body)
})

#let base(title, body) = {
  set document(title: title)
  set text(font: face, size: 10pt, fill: ink, lang: "en", hyphenate: false)
  set text(number-type: "lining", ligatures: false)
  set par(leading: 0.5em, spacing: 0.75em)
  body
}

#let sheets(name, body) = {
  set page(
    paper: data.paper,
    margin: (x: 16mm, top: 14mm, bottom: 18mm),
    footer: context {
      set text(size: 8pt, fill: grey)
      let pages = counter(page)
      [TDH Monitor · #name · Made on #data.made #h(1fr) Page #pages.display() of #pages.final().first()]
    },
  )
  show: base.with(name + ": " + data.title)
  body
}

#let masthead(name, aside) = block(width: 100%, stroke: (bottom: 1.2pt + navy), inset: (bottom: 11pt), grid(
  columns: (1fr, auto),
  column-gutter: 18pt,
  align: (left + bottom, right + bottom),
  {
    eyebrow(name, fill: navy)
    v(9pt, weak: true)
    shrunk(text(weight: "bold", fill: navy, breakable(data.title, run: 30)), 40pt, (26pt, 18pt, 13pt))
  },
  aside,
))

#let blank(label) = grid(
  columns: (auto, 1fr),
  column-gutter: 4pt,
  align: bottom,
  quiet(label), line(length: 100%, stroke: 0.5pt + grey),
)
