"""A report's blocks for a page, on which a long table of neighbours shows its top and folds the rest away."""

from collections.abc import Iterable

from calculator.exchange.report.model import Block

_LONG_ROWS = 15
_SHOWN_ROWS = 6


def compact(blocks: Iterable[Block]) -> list[Block]:
    shown = []
    for block in blocks:
        if block["kind"] == "table" and "Neighbour" in block["headings"] and len(block["rows"]) > _LONG_ROWS:
            shown.append({**block, "rows": block["rows"][:_SHOWN_ROWS], "more_rows": block["rows"][_SHOWN_ROWS:]})
        else:
            shown.append(block)
    return shown
