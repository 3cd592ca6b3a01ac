"""Typical plant for common road jobs. A starting point: the user must check each row and give the distances."""

from typing import Any, NamedTuple

from calculator.assessment.document.model import Activity, Document, Item, Receiver


class Starter(NamedTuple):
    name: str
    items: tuple[Item, ...]


def _rows(*rows: dict[str, Any]) -> tuple[Item, ...]:
    return tuple(Item(**row) for row in rows)


_ALONG_THE_SITE = {"movement": "slow", "site_length_m": 50}
_TRUCKS = {"ref": "C.2.34", "movement": "fast", "quantity": 8, "speed_kmh": 20}

STARTERS = {
    "mill_and_pave": Starter(
        "Mill and pave",
        _rows(
            {"ref": "C.5.7", **_ALONG_THE_SITE},
            {"ref": "C.4.90", **_ALONG_THE_SITE},
            {"ref": "C.5.31", **_ALONG_THE_SITE},
            {"ref": "C.5.20", **_ALONG_THE_SITE},
            _TRUCKS,
        ),
    ),
    "chip_seal": Starter(
        "Chip seal",
        _rows(
            {"ref": "NSW.12", **_ALONG_THE_SITE},
            {"name": "Chip spreader truck", "ref": "NSW.37", **_ALONG_THE_SITE},
            {"ref": "NSW.54", **_ALONG_THE_SITE},
            {"ref": "C.4.90", **_ALONG_THE_SITE},
            _TRUCKS,
        ),
    ),
    "kerb_and_channel": Starter(
        "Kerb and channel",
        _rows({"ref": "C.5.36"}, {"ref": "C.4.67"}, {"ref": "C.4.20"}, {"ref": "C.2.41"}, {**_TRUCKS, "quantity": 4}),
    ),
    "trenching": Starter(
        "Trenching", _rows({"ref": "C.4.64"}, {"ref": "C.2.41"}, {"ref": "C.4.88"}, {**_TRUCKS, "quantity": 4})
    ),
    "line_marking": Starter(
        "Line marking",
        _rows(
            {"name": "Line marking truck", "ref": "NSW.61", **_ALONG_THE_SITE},
            {"ref": "NSW.28", **_ALONG_THE_SITE},
            {"ref": "NSW.16", **_ALONG_THE_SITE},
        ),
    ),
    "earthworks": Starter(
        "Earthworks",
        _rows(
            {"ref": "C.2.19"},
            {"ref": "C.2.12", **_ALONG_THE_SITE},
            {"ref": "C.2.37", **_ALONG_THE_SITE},
            {**_TRUCKS, "ref": "C.2.33"},
        ),
    ),
    "bored_piling": Starter(
        "Bored piling", _rows({"ref": "C.3.14"}, {"ref": "C.3.29"}, {"ref": "C.4.20"}, {"ref": "C.3.25"})
    ),
    "sheet_piling": Starter("Sheet piling", _rows({"ref": "C.3.8"}, {"ref": "C.3.29"}, {"ref": "C.3.31"})),
    "concrete_pour": Starter(
        "Concrete pour", _rows({"ref": "C.4.20"}, {"ref": "C.4.29"}, {"ref": "C.4.33", "quantity": 2})
    ),
    "cut_and_break": Starter(
        "Saw cutting and breaking",
        _rows({"ref": "C.5.36"}, {"ref": "C.5.1"}, {"ref": "C.5.11"}, {**_TRUCKS, "quantity": 4}),
    ),
    "tree_removal": Starter("Tree removal", _rows({"ref": "NM.3"}, {"ref": "NM.5"}, {"ref": "NM.15"})),
}

# The three rows on the HIP calculator's screen in section 4 of the guide.
EXAMPLE = Document(
    title="The NZTA guide's example",
    receivers=(Receiver(),),
    activities=(
        Activity(
            items=_rows(
                {"ref": "HIP.1", "movement": "slow", "distance_m": 50, "site_length_m": 20},
                {"ref": "HIP.2", "distance_m": 80},
                {"ref": "HIP.3", "movement": "fast", "distance_m": 50, "quantity": 40, "speed_kmh": 30},
            )
        ),
    ),
)
