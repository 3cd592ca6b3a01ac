"""A 200-row report, from the document to the file's bytes."""

import typst

from calculator.exchange.exporting.formats import EXPORTS
from tests.benchmarks.timing import YEAR_OF_NIGHTS, job_of, medians_ms
from tests.builders import assessed

_BARE_TABLE = b'#table(columns: 3, ..range(200).map(n => ("Tracked excavator", str(n), "79.00")).flatten())'


def run():
    # Typst remembers what it has set, so no two rounds may be alike.
    rounds = iter(range(1, 1000))

    def export(ending):
        data = job_of(200, when=YEAR_OF_NIGHTS)
        shift_m = next(rounds) / 10
        for item in data["activities"][0]["items"]:
            item["distance_m"][0] += shift_m
        return EXPORTS[ending].write(assessed(data))

    def bare():
        return typst.compile(_BARE_TABLE.replace(b"79", b"%d" % next(rounds)), ignore_system_fonts=True)

    pdf_ms, word_ms, bare_ms = medians_ms(lambda: export("pdf"), lambda: export("docx"), bare, rounds=7)
    print(
        f"200-row report: PDF {pdf_ms:.0f} ms (aim: under 1,000); Word {word_ms:.0f} ms; "
        f"Typst on a bare 200-row table {bare_ms:.0f} ms"
    )
