"""Importing 20,000 addresses round 800 m of night work."""

from functools import partial

from calculator.assessment import parse_document
from calculator.exchange.importing.neighbours.merging import merge
from equipment_library.catalogue import packaged_catalogue
from tests.benchmarks.timing import medians_ms, peak_mb
from tests.builders import hours


def _file(count):
    rows = ["WKT,address_id,full_address" + ",unused" * 33]
    for number in range(count):
        point = f"POINT ({175 + number % 200 * 0.0005:.6f} {-37 - number // 200 * 0.0004:.6f})"
        rows.append(f'{point},{number},"{number} Rimu Street, Aro"' + ",filler" * 33)
    return "\n".join(rows).encode()


def run():
    work = {"items": [{"lp_10m": 70}], "hours": hours("21:00", "05:00"), "zone": {"points": [[0, 9], [800, 9]]}}
    document = parse_document({"activities": [work], "plan": {"origin": {"latitude": -37, "longitude": 175}}})
    few, many = (partial(merge, document, "file", _file(count), packaged_catalogue()) for count in (2_000, 20_000))
    few_ms, many_ms = medians_ms(few, many, rounds=1)
    print(f"Importing 20,000 addresses: {many_ms:.0f} ms, {many_ms / few_ms:.1f} times 2,000; {peak_mb(many):.0f} MB.")
