"""Words and ranges that stand in a cell in place of one number."""

import re

from calculator.exchange.importing.columns import plain
from calculator.exchange.importing.plant_list.headings import LEVELS, SOME_LEVEL, STAGE_QUANTITY
from calculator.exchange.inputs.parsing import bare_number

_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_COUNT_WORDS = {"single": "1", "pair": "2"} | {word: str(count) for count, word in enumerate(_COUNTS, 1)}
_FIGURES_BY_ROLE = {
    "quantity": _COUNT_WORDS,
    STAGE_QUANTITY: _COUNT_WORDS,
    "screening_db": {
        **dict.fromkeys(("full", "fully", "complete"), "10"),
        **dict.fromkeys(("partial", "partially", "partly", "part"), "5"),
        **dict.fromkeys(("no", "not", "unscreened", "open"), "0"),
    },
    "time_pct": dict.fromkeys(("continuous", "continuously", "constant", "always", "full time"), "100%"),
}
# In these columns the top of a range is the cautious end.
_RANGED_ROLES = (*LEVELS, SOME_LEVEL, "lmax_10m", "quantity", STAGE_QUANTITY, "passes", "time_pct")
_RANGE = re.compile(
    r"(\d[\d.,]*) ?(%|dba?|db ?\(a\))? ?(?:[-–—−~]|to) ?(\d[\d.,]*)(?![\d.,]| ?[-–/])(.*)", re.IGNORECASE
)


def figure_for_words(cell: str, role: str) -> str | None:
    """The figure that words such as "partial" or "two" mean in a column with this role."""
    if role not in _FIGURES_BY_ROLE or re.search(r"[\d?]", cell):
        return None
    words = re.sub(r" (screen\w*|shield\w*|barrier)$", "", plain(cell))
    return _FIGURES_BY_ROLE[role].get(words)


def top_of_range(cell: str, role: str, decimal_comma: bool) -> str | None:
    """The top of a range such as "82 - 88 dBA", with its unit."""
    match = _RANGE.fullmatch(cell) if role in _RANGED_ROLES else None
    if not match:
        return None
    low = bare_number(match[1], decimal_comma)
    high = bare_number(match[3], decimal_comma)
    # "105-10" is more likely a sum than a range.
    if low is None or high is None or low > high:
        return None
    return match[3] + (match[4] or match[2] or "")
