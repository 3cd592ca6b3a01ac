"""What a change of method means for a sheet. Inputs that the method does not read are hidden, and keep their text."""

from functools import cache

from calculator.assessment import formatting
from calculator.assessment.document.model import Activity, Document
from calculator.assessment.methods import Method
from calculator.exchange.inputs.spec import NONE_TICKED, Field
from calculator.worksheet.draft.model import BANDS, DOC, RECEIVERS, Draft, band_of, field_for, key_of, part_of

_LIMITS = "limits.periods."
_BANDS = "limits.bands."


@cache
def _period_keys(method: Method) -> set[str]:
    return set(method.all_periods(Document(activities=(Activity(),))))


def applies(method: Method, spec: Field, text: str) -> bool:
    """Whether the method reads this input, when it holds this text."""
    if spec.path.startswith(_LIMITS):
        period, name = spec.path.removeprefix(_LIMITS).split(".")
        if period not in _period_keys(method):
            return False
        return name != "lafmax_db" or method.reads("lmax_10m")
    if spec.path.startswith(_BANDS):
        return not spec.path.endswith(".lafmax_db") or method.reads("lmax_10m")
    if spec.path == "options.holiday_region" and text not in method.regions:
        return False
    return method.reads(spec.path)


def kept_aside(draft: Draft) -> str:
    """A sentence that lists what was filled in but is not read by the draft's method. Empty if there is nothing."""
    method = draft.method
    present_parts = {DOC, *draft.ids(RECEIVERS), *draft.all_items(), *draft.ids(BANDS)}
    names = set()
    for key, text in draft.values.items():
        spec = field_for(key)
        if spec is None or applies(method, spec, text):
            continue
        filled_in = text.strip() not in ("", NONE_TICKED, spec.show(spec.default))
        if not filled_in or (band_of(key) or part_of(key)) not in present_parts:
            continue
        if spec.path.startswith(_LIMITS):
            names.add("project limits for another method’s periods")
        elif spec.path.startswith(_BANDS):
            names.add("LAFmax limits")
        else:
            names.add(spec.name_in_messages)
    if not names:
        return ""
    return f"Kept, but not used by this method: {formatting.listed(sorted(names), 20)}."


def notice(previous_method: Method, draft: Draft) -> str:
    """What to tell a person who has just changed the method."""
    method = draft.method
    sentences = [f"Now using {method.name}."]
    unused_inputs = kept_aside(draft)
    if unused_inputs:
        sentences.append(unused_inputs)
    if method.length_unit != previous_method.length_unit:
        sentences.append(f"Distances are now in {method.length_unit}.")
    if _has_part_time_item(draft):
        sentences.append(f"Check each time under 100 %. {method.time_hint}")
    return " ".join(sentences)


def _has_part_time_item(draft: Draft) -> bool:
    for item_id in draft.all_items():
        time_pct = draft[key_of(item_id, "time_pct")].strip(" %")
        if time_pct not in ("", "100"):
            return True
    return False
