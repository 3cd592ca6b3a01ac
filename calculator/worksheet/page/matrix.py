"""Every activity at every neighbour, worst first."""

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.criteria.margins import any_exceeds
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.drawings.tones import tone_of
from calculator.worksheet.draft.to_document import Reading

# More than this cannot be read on a screen. The exports hold them all.
_MOST_ROWS, _MOST_COLUMNS = 50, 12


def _severity(outcome: Outcome) -> tuple[int, float, float]:
    shaken = any(each.over for each in outcome.vibration)
    return min(outcome.severity, (0, 0, 0)) if shaken else outcome.severity


class Matrix:
    def __init__(self, reading: Reading, a: int, r: int) -> None:
        self._reading, self._current = reading, ((a,), r)
        count, outcomes = len(reading.receivers), [*reading.result.results, *reading.result.combined]
        columns = [outcomes[start : start + count] for start in range(0, len(outcomes), count)]
        columns.sort(key=lambda column: min(map(_severity, column)))
        order = sorted(range(count), key=lambda n: min(_severity(column[n]) for column in columns))
        self.cut_short = count > _MOST_ROWS or len(columns) > _MOST_COLUMNS
        self.headings = [column[0].activity for column in columns[:_MOST_COLUMNS]]
        self._rows = [[column[n] for column in columns[:_MOST_COLUMNS]] for n in order[:_MOST_ROWS]]
        self.has_overlaps = bool(reading.result.combined)

    @property
    def body(self) -> SafeString:
        rows = (
            f'<tr><th scope="row">{escape(row[0].receiver)}</th>{"".join(map(self._cell, row))}</tr>'
            for row in self._rows
        )
        return SafeString("".join(rows))

    def _cell(self, outcome: Outcome) -> str:
        show = f"{self._reading.activities[outcome.activities[0]]}:{self._reading.receivers[outcome.receiver_index]}"
        if not outcome.whole:
            level, words = "–", "unfinished" if outcome.has_plant else "no equipment"
        else:
            level = formatting.level(outcome.laeq)
            words = outcome.verdict.lower() if outcome.margin_db is None else formatting.margin(outcome.margin_db)
        if shaken := max(outcome.vibration, key=lambda each: (each.over, each.exceeds is None), default=None):
            words = f"{words}; " * outcome.has_plant + f"vibration {shaken.verdict[0].lower()}{shaken.verdict[1:]}"
        judged = [*[outcome.exceeds] * outcome.has_plant, *(each.exceeds for each in outcome.vibration)]
        current = (outcome.activities, outcome.receiver_index) == self._current
        # The id lets the keyboard's focus come back to this cell after a redraw.
        return format_html(
            '<td><button id="cell-{}-{}" name="show" value="{}" class="cell {}" aria-current="{}"><b>{}</b> <span '
            'class="mark">{}</span></button></td>',
            "+".join(map(str, outcome.activities)),
            outcome.receiver_index,
            show,
            tone_of(any_exceeds(judged)),
            str(current).lower(),
            level,
            words,
        )
