"""A week of one-second readings."""

import csv
import io
import time
from datetime import datetime, timedelta

from calculator.assessment import parse_document
from calculator.assessment.measurements.judging import Limits
from calculator.assessment.measurements.logs import summary
from calculator.exchange.importing.meters import read_log
from tests.benchmarks.timing import peak_mb


def week_of_seconds():
    start = datetime(2027, 5, 3)
    lines = ["Date/Time,LAeq,LAFmax,LAFmin,LCeq,LZeq,LCpk"]
    for second in range(7 * 86_400):
        level_db = 40 + second * 7 % 300 / 10
        lines.append(f"{start + timedelta(seconds=second)},{level_db:.1f},{level_db + 6:.1f},35.1,66.2,70.3,88.4")
    return "\n".join(lines).encode()


def run():
    content = week_of_seconds()
    document = parse_document({"activities": [{}]})

    def imported():
        log = read_log("week.csv", content, {}).log
        return log.to_bytes(), summary(log, Limits(document, document.receivers[0]))

    start = time.perf_counter()
    imported()
    import_s = time.perf_counter() - start
    start = time.perf_counter()
    sum(1 for _ in csv.reader(io.TextIOWrapper(io.BytesIO(content))))
    bare_s = time.perf_counter() - start
    print(
        f"A week of seconds, {len(content) / 1e6:.0f} MB: {import_s:.1f} s (aim: under 10), "
        f"{import_s / bare_s:.0f} times a bare pass of the csv module"
    )

    print(f"Python allocates {peak_mb(imported):.0f} MB at its peak (aim: under 300)")
