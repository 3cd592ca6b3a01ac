"""The warnings of every row that is counted, each given once."""

from collections.abc import Iterator, Sequence

from calculator.assessment import Result, formatting

_MOST_NAMES = 3
_MOST_TEXTS = 12


def row_warnings(result: Result) -> list[str]:
    """Each names its rows, and its neighbours unless it holds at all of them."""
    document = result.document
    found = []
    for activity_index in range(len(document.activities)):
        prefix = f"{document.activity_name(activity_index)}, " if len(document.activities) > 1 else ""
        names_by_warning: dict[tuple[str, str], dict[str, None]] = {}
        for name, texts_by_receiver in _rows(result, activity_index):
            for warning in _with_places(result, texts_by_receiver):
                names_by_warning.setdefault(warning, {})[name] = None
        for (text, where), names in names_by_warning.items():
            found.append(f"{prefix}{formatting.listed(list(names), len(names))}{where}: {text}")
    return list(dict.fromkeys(found))


def _rows(result: Result, activity_index: int) -> Iterator[tuple[str, list[Sequence[str]]]]:
    """Each machine and each source of vibration, with its warnings at each receiver."""
    activity = result.document.activities[activity_index]
    outcomes = [result.outcome(activity_index, index) for index in range(len(result.document.receivers))]
    for item_index, item in enumerate(activity.items):
        if not item.included:
            continue
        texts_by_receiver: list[Sequence[str]] = []
        for outcome in outcomes:
            texts_by_receiver.append([caution.text for caution in outcome.items[item_index].cautions])
        yield item.full_label, texts_by_receiver
    for at_receivers in zip(*result.vibration[activity_index], strict=True):
        yield at_receivers[0].name, [prediction.cautions for prediction in at_receivers]


def _with_places(result: Result, texts_by_receiver: Sequence[Sequence[str]]) -> Iterator[tuple[str, str]]:
    names_by_text: dict[str, list[str]] = {}
    for receiver_index, texts in enumerate(texts_by_receiver):
        for text in filter(None, texts):
            names_by_text.setdefault(text, []).append(result.document.receiver_name(receiver_index))
    # A warning that quotes the distance differs at every house of a street.
    texts_left_out = max(0, len(names_by_text) - _MOST_TEXTS)
    for text, names in list(names_by_text.items())[:_MOST_TEXTS]:
        if len(names) == len(texts_by_receiver):
            yield text, ""
        else:
            yield text, f", at {formatting.listed(names, _MOST_NAMES)}"
    if texts_left_out:
        yield f"There are {texts_left_out:,} more warnings, at other neighbours. The workbook holds them all.", ""
