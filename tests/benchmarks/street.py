"""A whole street: 20 rows that follow a zone of 50 points, past up to 2,000 neighbours."""

import itertools
import math

from django.test import Client

from tests.benchmarks.timing import medians_ms, peak_mb
from tests.builders import activity, hours
from tests.plans import wall
from tests.tabs import Tab

_REFS = ("C.2.14", "C.5.7", "C.4.90", "C.5.20", "C.4.76", "C.2.34")
_MOVES = ({}, {"movement": "slow"}, {}, {"movement": "slow"}, {}, {"movement": "fast", "speed_kmh": 30})
_BARRIERS = [wall((start_m, 22), (start_m + 150, 22)) for start_m in (50, 320, 600)]


def street(neighbours, barriers=()):
    """Rows of 50 houses on each side of 800 m of road."""
    receivers = []
    for number in range(neighbours):
        row, place = divmod(number, 50)
        x_m, y_m = 16 * place + 0.5, (35 + 25 * (row // 2)) * (-1) ** row
        outline = [[x_m, y_m], [x_m + 10, y_m], [x_m + 10, y_m + 8], [x_m, y_m + 8]]
        receivers.append({"name": f"{place + 1} Street {row + 1}", "position": [x_m + 5, y_m + 4], "outline": outline})
    zone = {"points": [[800 * step / 49, round(12 * math.sin(step / 5), 1)] for step in range(50)], "advances": True}
    items = [{"ref": _REFS[number % 6], **_MOVES[number % 6]} for number in range(20)]
    work = activity(*items, zone=zone, hours=hours("21:00", "05:00", "2027-05-03", "2027-05-12"))
    return {"receivers": receivers, "activities": [work], "plan": {"barriers": list(barriers)}}


def typist(tab):
    key = next(key for key in tab.stored.draft if key.endswith(".time_pct"))
    shares = itertools.cycle(range(40, 100))
    return lambda: tab.type(key, str(next(shares)))


def run():
    tabs = [Tab.holding(Client(), street(count)) for count in (1, 200, 2000)]
    screened = Tab.holding(Client(), street(2000, _BARRIERS))
    one_ms, some_ms, all_ms, screened_ms = medians_ms(*map(typist, (*tabs, screened)), rounds=15)
    print(
        f"A keystroke: 1 neighbour {one_ms:.1f} ms; 2,000 {all_ms:.1f} ms; "
        f"{all_ms / one_ms:.1f} times as long (aim: at most 10)"
    )
    print(f"200 neighbours {some_ms:.1f} ms; ten times as many take {all_ms / some_ms:.1f} times as long (aim: 12)")
    print(f"With three barriers: {screened_ms:.0f} ms (aim: under 1,000)")
    (open_ms,) = medians_ms(screened.reload, rounds=3)
    first_mb = peak_mb(lambda: Tab.holding(Client(), street(1999, _BARRIERS)))
    print(f"Opening that page: {open_ms:.0f} ms (aim: under 1,000), and {first_mb:.0f} MB the first time (aim: 300)")
