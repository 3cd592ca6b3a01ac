"""Many people typing at once, each in a sheet of their own, through servers that may come and go."""

import itertools
import random
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from tests.servers import Visitor, value_in
from tests.tabs import DISTANCE


class Typist:
    """Each edit goes to the next server. Every tenth adds a row, which would show if it were lost or made twice."""

    def __init__(self, urls, seed, adds_rows=True):
        self.adds_rows = adds_rows
        self.urls = itertools.cycle(urls)
        self.random = random.Random(seed)
        self.visitor = Visitor(next(self.urls))
        self.visitor.open_sheet()
        # The example sheet has three rows, and the first is 50 m away.
        self.typed = "50"
        self.confirmed = "50"
        self.rows = 3
        self.errors = []
        self.waits_s = []

    def type(self):
        self.visitor.url = next(self.urls)
        if self.adds_rows and self.visitor.count % 10 == 9:
            edit = "action", "duplicate:i4"
            self.rows += 1
        else:
            self.typed = str(self.visitor.count + 51)
            edit = DISTANCE, self.typed
        start = time.perf_counter()
        try:
            self.visitor.edit(*edit)
        except (OSError, HTTPException) as error:
            self.errors.append(error)
        else:
            self.confirmed = self.typed
            self.waits_s.append(time.perf_counter() - start)

    def stored(self):
        """The distance and the number of rows that the server has."""
        html = self.visitor.get(self.visitor.sheet)
        return value_in(html, DISTANCE), html.count('class="row"')


def type_together(typists, going, pause_s):
    """Until `going(typist)` is false, with pauses of about that long."""

    def keep_typing(typist):
        while going(typist):
            time.sleep(typist.random.uniform(0, 2 * pause_s))
            typist.type()

    with ThreadPoolExecutor(len(typists)) as pool:
        list(pool.map(keep_typing, typists))
