"""Prediction methods. Each is one module behind the interface in `base.py`."""

from collections.abc import Iterator
from functools import lru_cache

from calculator.assessment.document.model import Document
from calculator.assessment.methods.base import Method
from calculator.assessment.methods.bs5228 import Bs5228
from calculator.assessment.methods.fta import Fta
from calculator.assessment.methods.hong_kong import HongKong
from calculator.assessment.methods.nzs6803 import Nzs6803

__all__ = ["METHODS", "PARTICULAR", "USUAL_METHOD", "Method", "particular_name", "reads", "unused_inputs"]

METHODS: dict[str, Method] = {method.key: method for method in (Nzs6803(), Bs5228(), Fta(), HongKong())}

USUAL_METHOD = METHODS[Document.model_fields["method"].default]

# The inputs that only some methods read, as a message names them.
PARTICULAR = {
    "options.duration": "the duration of the works",
    "options.holiday_region": "the region",
    "options.assessment_period_h": "the assessment period",
    "options.fta_assessment": "the general assessment",
    "options.hk_arithmetic": "exact arithmetic",
    "options.permit_days": "the permit's length",
    "lmax_10m": "maximum levels",
    "site_length_m": "site lengths",
    "duration_h": "hours worked",
    "angle_of_view_deg": "angles of view",
    "twin_engine": "twin engines",
    "fixed_position": "fixed positions",
    "in_view": "machines in view",
    "soft_ground_pct": "soft ground",
    "ambient_db": "ambient levels",
    "near_main_road": "a main road nearby",
    "ground_factor": "the ground factor",
    "ambient_ldn_db": "the ambient Ldn",
    **dict.fromkeys(("area_rating", "area_type", "influence"), "the area rating"),
    "other_permits_db": "other permits",
    **dict.fromkeys(("boundary_m", "site_depth_m", "site_width_m"), "the site's size"),
    "barrier": "a substantial barrier",
    "reverberation_db": "reverberation",
}


def particular_name(path: str) -> str:
    """The key in `PARTICULAR` that a path would have."""
    return path if path in PARTICULAR else path.partition(".")[0]


@lru_cache(maxsize=4096)
def reads(method: Method, path: str) -> bool:
    """Whether an input means anything under a method."""
    return particular_name(path) in method.own_fields or particular_name(path) not in PARTICULAR


def unused_inputs(document: Document, activity: int, receiver: int) -> Iterator[str]:
    """What is given for one activity at one receiver, but means nothing under the document's method."""
    method = METHODS[document.method]
    unread = {path.removeprefix("options."): words for path, words in PARTICULAR.items() if not reads(method, path)}
    for part in (document.options, document.receivers[receiver], *document.activities[activity].items):
        for name in sorted(part.model_fields_set.intersection(unread)):
            if getattr(part, name) != type(part).model_fields[name].default:
                yield unread[name]
