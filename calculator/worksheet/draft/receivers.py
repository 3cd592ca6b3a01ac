"""A draft's neighbours, read once and kept. A street holds thousands, and a keystroke seldom changes any."""

from functools import lru_cache

from calculator.assessment import Problem
from calculator.assessment.document.model import Receiver
from calculator.worksheet.draft.document_data import receivers_data
from calculator.worksheet.draft.model import RECEIVERS, Draft
from calculator.worksheet.draft.pruning import pruned_document


def receivers_in(draft: Draft) -> tuple[tuple[Receiver, ...], tuple[Problem, ...]]:
    """With the problems of their inputs. The same text gives the same tuple, which the engine's caches rely on."""
    keys = [key for key in draft.values if key[0] == "r"]
    keys += (RECEIVERS, "doc.method")
    return _read(tuple(keys), tuple(map(draft.__getitem__, keys)))


@lru_cache(maxsize=8)
def _read(keys: tuple[str, ...], texts: tuple[str, ...]) -> tuple[tuple[Receiver, ...], tuple[Problem, ...]]:
    data, unread = receivers_data(Draft(dict(zip(keys, texts, strict=True))))
    document, invalid = pruned_document({"receivers": data, "activities": [{}]})
    return document.receivers, (*unread, *invalid)
