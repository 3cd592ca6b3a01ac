"""What a change of method means for a sheet. Inputs that the method does not read are hidden, and keep their text."""

from functools import cache

from calculator.assessment import formatting
from calculator.assessment.document.model import Activity, Document
from calculator.assessment.methods import PARTICULAR, Method, particular_name, reads
from calculator.exchange.inputs.spec import NONE_TICKED, Field
from calculator.worksheet.draft.model import DOC, RECEIVERS, Draft, field_for, part_of

_LIMITS = "limits.periods."


@cache
def _period_keys(method: Method) -> set[str]:
    return set(method.all_periods(Document(activities=(Activity(),))))


def applies(method: Method, spec: Field, text: str) -> bool:
    if spec.path.startswith(_LIMITS):
        period, name = spec.path.removeprefix(_LIMITS).split(".")
        return period in _period_keys(method) and (name != "lafmax_db" or reads(method, "lmax_10m"))
    return reads(method, spec.path) and (spec.path != "options.holiday_region" or text in method.regions)


def kept_aside(draft: Draft) -> str:
    method, present = draft.method, {DOC, *draft.ids(RECEIVERS), *draft.all_items()}
    names = {
        PARTICULAR.get(particular_name(spec.path), "project limits for another method’s periods")
        for key, text in draft.values.items()
        if (spec := field_for(key))
        and not applies(method, spec, text)
        and text.strip() not in ("", NONE_TICKED, spec.show(spec.default))
        and part_of(key) in present
    }
    return f"Kept, but not used by this method: {formatting.listed(sorted(names), 20)}." if names else ""


def notice(before: Method, draft: Draft) -> str:
    method = draft.method
    part_time = any(draft[f"{item}.time_pct"].strip(" %") not in ("", "100") for item in draft.all_items())
    sentences = (
        f"Now using {method.name}.",
        kept_aside(draft),
        f"Distances are now in {method.length_unit}." * (method.length_unit != before.length_unit),
        f"Check each time under 100 %. {method.time_hint}" * part_time,
    )
    return " ".join(filter(None, sentences))
