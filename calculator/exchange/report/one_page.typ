// Blocks in two columns, in the largest type that fits one page. They arrive as JSON, so none is read as markup.
#let sheet = json(bytes(sys.inputs.report))
#let navy = rgb("#12283a")
#let tones = (
  over: ("#961b10", "#fdebe8"), check: ("#6b4300", "#fff1cc"), within: ("#14633a", "#e6f4ea"), open: ("#17232f", "#eef5f6"),
)

#set document(title: sheet.title)
#set text(lang: "en", region: "nz", hyphenate: false)
#set page(paper: "a4", margin: (x: 13mm, top: 13mm, bottom: 18mm), footer: text(size: 8pt, sheet.footer))
#show heading: set text(fill: navy)
#show heading: set block(above: 1em, below: 0.55em)

#let drawn(blocks) = for b in blocks {
  if b.kind == "heading" { heading(level: b.level, b.text) }
  else if b.kind == "paragraph" { block(text(size: if b.small { 0.85em } else { 1em }, b.text)) }
  else if b.kind == "bullets" { list(..b.lines) }
  else if b.kind == "callout" {
    let (ink, wash) = tones.at(b.tone).map(rgb)
    block(width: 100%, inset: 7pt, radius: 3pt, fill: wash, stroke: 1pt + ink, text(fill: ink, weight: "bold", b.text))
  }
}

#let whole(size) = {
  set text(size: size)
  set par(leading: 0.5em, spacing: 0.8em)
  let code = align(center, {
    image("qr.svg", width: 32mm, alt: "QR code of the live briefing")
    text(size: 9pt)[Scan before each shift for the live version]
  })
  grid(columns: (1fr, 34mm), gutter: 6mm, { heading(level: 1, sheet.title); drawn(sheet.top) }, code)
  line(length: 100%, stroke: 0.5pt + navy)
  grid(columns: (1fr, 1fr), gutter: 7mm, drawn(sheet.left), drawn(sheet.right))
}

// What does not fit in the smallest type runs on, because no condition may be dropped.
#context {
  let fits(size) = measure(whole(size), width: 184mm).height <= 264mm
  let size = (13pt, 12pt, 11pt, 10pt, 9pt, 8pt, 7pt).find(fits)
  whole(if size == none { 8pt } else { size })
}
