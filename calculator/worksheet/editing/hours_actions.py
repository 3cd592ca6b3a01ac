"""The button that fills in an activity's hours."""

from datetime import timedelta

from django.utils import timezone

from calculator.exchange.inputs.parsing import read_clock, show_day
from calculator.worksheet.draft.model import key_of
from calculator.worksheet.editing.editor import ActionResult, Editor

_USUAL_START = "20:00"
_USUAL_END = "06:00"


def work_tonight(editor: Editor, activity_id: str) -> ActionResult:
    """Set the dates to this one night. Times that have been typed are kept."""
    editor.require(activity_id, "a")
    draft = editor.draft
    start = read_clock(draft[key_of(activity_id, "hours.start")].strip() or _USUAL_START)
    end = read_clock(draft[key_of(activity_id, "hours.end")].strip() or _USUAL_END)

    now = timezone.localtime()
    day = now.date()
    # Work that starts after midnight has tomorrow's date, and so perhaps a weekend's limits.
    if start < _USUAL_END <= f"{now:%H:%M}":
        day += timedelta(days=1)

    texts = {"first_day": str(day), "last_day": "", "start": start, "end": end, "days": "", "skip_holidays": ""}
    for name, text in texts.items():
        draft[key_of(activity_id, f"hours.{name}")] = text
    return ActionResult(f"Set the hours to {show_day(day)}, {start} to {end}.", offer="undo", focus="tonight")
