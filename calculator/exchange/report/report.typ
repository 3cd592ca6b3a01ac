// Draws a report's blocks. They arrive as JSON strings, so no text in them is ever read as markup.
#let report = json(bytes(sys.inputs.report))
#let navy = rgb("#12283a")
#let muted = rgb("#52606d")
#let rule = 0.5pt + rgb("#c9d1d8")
#let tones = (
  over: ("#961b10", "#fdebe8"), check: ("#6b4300", "#fff1cc"), within: ("#14633a", "#e6f4ea"), open: ("#17232f", "#eef5f6"),
)

#set document(title: report.title)
#set text(size: if report.letters { 11.5pt } else { 10.5pt }, lang: "en", region: "nz", hyphenate: false)
#set page(paper: "a4", margin: (x: 20mm, top: 20mm, bottom: 24mm), footer: context {
  set text(size: 8pt, fill: muted)
  let pages = if not report.letters [Page #counter(page).display("1 of 1", both: true)]
  if not report.has_cover or here().page() > 1 { grid(columns: (1fr, auto), gutter: 12pt, report.footer, pages) }
})
#show heading: set text(fill: navy)
#show heading.where(level: 1): set text(size: if report.has_cover { 15pt } else { 19pt })
#show heading.where(level: 2): set block(above: 16pt, below: 8pt)
#set table(stroke: (_, y) => (bottom: rule), inset: (x: 4pt, y: 4.5pt))
#show table: set par(leading: 0.5em)
#show heading.where(level: 1): set block(below: 14pt)
#show heading.where(level: 1): set block(..if report.has_cover { (above: 24pt, below: 10pt) })
#show heading.where(level: 2): set text(..if report.has_cover { (size: 11.5pt) })

#let linked(value) = if value.contains(regex("^https?://[!-~]{1,200}$")) { link(value) } else { value }

#let captioned(picture, caption) = block(breakable: false, width: 100%, {
  align(center, picture)
  text(size: 9pt, fill: muted, weight: if report.has_cover { "bold" } else { "regular" }, caption)
})
// As wide as the page allows, unless that would make it too tall.
#let fitted(path, alt) = layout(room => {
  let wide = image(path, width: room.width, alt: alt)
  if measure(wide).height > 165mm { image(path, height: 165mm, alt: alt) } else { wide }
})

#let cover(b) = {
  block(height: 55mm, if b.key != "" {
    let wide = image("logo.svg", width: 70mm, alt: "The project’s logo")
    context if measure(wide).height > 35mm { image("logo.svg", height: 35mm, alt: "The project’s logo") } else { wide }
  })
  block(text(size: 28pt, weight: "bold", fill: navy, b.title))
  line(length: 100%, stroke: 1.5pt + navy)
  block(below: 28pt, text(size: 18pt, fill: navy, b.subtitle))
  for words in b.lines { block(text(size: 13pt, words)) }
}

#let marked(b) = {
  let (ink, wash) = tones.check.map(rgb)
  block(width: 100%, inset: 8pt, fill: wash, stroke: (left: 2.5pt + ink), breakable: b.text.len() > 900, {
    block(sticky: true, below: 7pt, text(size: 9pt, weight: "bold", fill: ink, b.mark))
    b.text
  })
}

#for b in report.blocks {
  if b.kind == "heading" { heading(level: b.level, outlined: b.at("listed", default: true), b.text) }
  else if b.kind == "cover" { cover(b); pagebreak() }
  else if b.kind == "contents" {
    show outline.entry: set block(above: 9pt)
    outline(title: "Contents", depth: 1)
  }
  else if b.kind == "paragraph" and "mark" in b { marked(b) }
  else if b.kind == "paragraph" { block(text(size: if b.small { 9pt } else { 1em }, b.text)) }
  else if b.kind == "callout" {
    let (ink, wash) = tones.at(b.tone).map(rgb)
    let words = text(fill: ink, weight: "bold", b.text)
    // Amber and green look alike in grey, so a doubt has a mark and a border too.
    if b.tone == "check" {
      let mark = box(fill: ink, radius: 2pt, inset: (x: 4.5pt, y: 3pt), text(fill: white, weight: "bold", "?"))
      block(width: 100%, inset: 9pt, radius: 3pt, fill: wash, stroke: 1pt + ink, grid(columns: (auto, 1fr), gutter: 8pt, mark, words))
    } else { block(width: 100%, inset: 9pt, radius: 3pt, fill: wash, words) }
  }
  else if b.kind == "bullets" { list(..b.lines) }
  else if b.kind == "facts" and b.rows.len() > 0 {
    table(columns: (1fr, 2.8fr), ..b.rows.map(((name, value)) => (text(fill: muted, name), linked(value))).flatten())
  }
  else if b.kind == "table" {
    set text(size: 9pt)
    // A row stays on one page, unless it holds a comment that might not fit on one.
    let wordy = b.rows.any(row => row.any(cell => cell.len() > 600 or cell.contains("\n")))
    set table.cell(breakable: wordy)
    let short = not wordy and b.rows.len() <= 8 and b.rows.flatten().map(str.len).sum(default: 0) < 1500
    if b.caption != "" { block(sticky: true, above: 14pt, below: 6pt, text(weight: "bold", fill: muted, b.caption)) }
    block(breakable: not short, table(
      columns: b.widths.map(share => share * 1fr),
      fill: (_, y) => if y == 0 { rgb("#eef5f6") },
      table.header(..b.headings.map(strong)),
      ..b.rows.flatten(),
    ))
  }
  else if b.kind in ("drawing", "image") { captioned(fitted(b.file, b.caption), b.caption) }
  else if b.kind == "page_break" { pagebreak(weak: true) }
}
