#import "common.typ": *
#show: base.with("Pump labels")

// Two across and five down, as on common sheets of shipping labels.
#let (width, height, gap) = if data.paper == "a4" { (99.1mm, 57mm, 2.5mm) } else { (4in, 2in, 0.1875in) }
#set page(paper: data.paper, margin: 0pt)

#let sticker(one) = box(width: width, height: height, stroke: hair, radius: 3mm, inset: (left: 2mm, right: 4mm), clip: true, align(horizon, grid(
  columns: (45mm, 1fr),
  column-gutter: 1mm,
  link(one.link, image(bytes(one.code), width: 100%, alt: "QR code")),
  {
    set block(spacing: 8pt)
    layout(room => {
      let whole(size) = one.pump.split().all(word => measure(text(size: size, strong(word))).width <= room.width)
      let sizes = (26pt, 18pt, 13pt, 10pt).filter(whole)
      shrunk(strong(breakable(one.pump)), 40pt, sizes + (8pt, 6pt))
    })
    if one.about != "" { shrunk(breakable(one.about), 34pt, (10pt, 8pt, 6pt, 4pt)) }
    block(above: 11pt, eyebrow(fill: navy)[Scan to log a reading])
    shrunk(text(fill: grey, breakable(data.address)), 14pt, (7pt, 5pt, 3pt))
  },
)))

#for sheet in data.labels.chunks(10) {
  pagebreak(weak: true)
  place(center + horizon, block(height: 5 * height, align(left + top, grid(
    columns: (width, width),
    column-gutter: gap,
    ..sheet.map(sticker),
  ))))
}
