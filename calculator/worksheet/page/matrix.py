"""The Overview card: every activity at every neighbour, worst first."""

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from calculator.assessment import formatting
from calculator.assessment.results.outcomes import Outcome
from calculator.assessment.results.street import Street
from calculator.assessment.results.verdict import Status, Verdict
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.page.selection import Selection

# More than this cannot be read on a screen. The exports hold them all.
_WORST_OF_A_STREET = 3
_MOST_COLUMNS = 12

# Sorts the worst first.
Severity = tuple[int, float, float]


class Matrix:
    """A row for each receiver, and a column for each activity and for each set of activities that overlap."""

    def __init__(self, reading: Reading, selection: Selection) -> None:
        self._reading = reading
        self._selection = selection

        result = reading.result
        self.street = Street(result) if selection.is_street else None
        shown = list(range(len(reading.receivers)))
        if self.street:
            shown = self.street.worst_first[:_WORST_OF_A_STREET]
            if selection.receiver_index not in shown:
                shown.append(selection.receiver_index)
        columns = []
        for group in result.runs:
            columns.append([result.outcome_of(group, receiver_index) for receiver_index in shown])
        columns.sort(key=_worst_severity)
        rows = []
        for row_index in range(len(shown)):
            rows.append([column[row_index] for column in columns])
        rows.sort(key=_worst_severity)

        self.cut_short = len(columns) > _MOST_COLUMNS
        self.has_overlaps = bool(result.overlaps)
        self.headings = [column[0].activity for column in columns[:_MOST_COLUMNS]]
        self._rows = rows

    @property
    def body(self) -> SafeString:
        """Hundreds of cells change with every keystroke, so this is built without a template."""
        html = []
        for row in self._rows:
            html.append(f'<tr><th scope="row">{escape(row[0].receiver)}</th>')
            for outcome in row[:_MOST_COLUMNS]:
                html.append(self._cell(outcome))
            html.append("</tr>")
        return SafeString("".join(html))

    def _cell(self, outcome: Outcome) -> str:
        activity_id = self._reading.activities[outcome.activities[0]]
        receiver_id = self._reading.receivers[outcome.receiver_index]
        is_current = (
            outcome.activities == (self._selection.activity_index,)
            and outcome.receiver_index == self._selection.receiver_index
        )
        # The id lets the keyboard's focus come back to this cell after a redraw.
        return format_html(
            '<td><button id="cell-{activities}-{receiver}" name="show" value="{show}" class="cell {tone}" '
            'aria-current="{current}"><b>{level}</b> <span class="mark">{words}</span></button></td>',
            activities="+".join(map(str, outcome.activities)),
            receiver=outcome.receiver_index,
            show=f"{activity_id}:{receiver_id}",
            tone=outcome.overall.tone,
            current="true" if is_current else "false",
            level=formatting.level(outcome.laeq) if outcome.whole else "–",
            words=_words(outcome),
        )


def _worst_severity(outcomes: list[Outcome]) -> Severity:
    return min(_severity(outcome) for outcome in outcomes)


def _severity(outcome: Outcome) -> Severity:
    """Vibration that is over ranks just after noise that is over, and work in doubt just after that."""
    for prediction in outcome.vibration:
        if prediction.over:
            return min(outcome.severity, (0, 0, 0))
    if outcome.overall is Status.CHECK:
        return (0, 0, 1)
    return outcome.severity


def _words(outcome: Outcome) -> str:
    if outcome.overall is Status.CHECK:
        return Verdict(Status.CHECK).clause
    if not outcome.vibration:
        return _noise_words(outcome)
    worst = max(outcome.vibration, key=lambda source: source.severity)
    vibration_words = f"vibration {worst.judgement.clause}"
    if not outcome.has_plant:
        return vibration_words
    return f"{_noise_words(outcome)}; {vibration_words}"


def _noise_words(outcome: Outcome) -> str:
    if not outcome.whole:
        return "unfinished" if outcome.has_plant else "no equipment"
    if outcome.margin_db is None:
        return outcome.judgement.clause
    return formatting.margin(outcome.margin_db)
