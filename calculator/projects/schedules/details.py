"""What a Schedule says beyond its prediction, and which of it must be there before it is submitted."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from calculator.assessment import Result


class Detail(NamedTuple):
    label: str
    hint: str = ""
    one_line: bool = False


DETAILS = {
    "title": Detail("Name of the work", "Such as “Night paving, northbound on-ramp”.", one_line=True),
    "location": Detail("Location", "A street address, or a chainage.", one_line=True),
    "activity": Detail("What will be done", "In plain words: neighbours read this in their letter."),
    "why_night": Detail(
        "Why it must be done at night", "Such as a lane closure that is allowed only then. This goes in the letter too."
    ),
    "checklist": Detail("Mitigation that will be used"),
    "mitigation": Detail("Other mitigation, and why no more is practicable"),
    "communication": Detail("Communication with neighbours", "Who will be told, how and when."),
    "monitoring": Detail("Monitoring", "Where, when and what will be measured."),
    "phone": Detail(
        "Whom neighbours can ring", "A name, and a number that is answered while the work runs.", one_line=True
    ),
}

CHECKLIST = {
    "timing": "The loudest tasks are done at the least sensitive hours",
    "plant": "The quietest plant and method that can do the job are used",
    "upkeep": "Silencers and engine covers are checked before the work starts",
    "placing": "Stationary plant stands as far from neighbours as it can",
    "screens": "Temporary screens or enclosures are in place",
    "alarms": "Reversing alarms are broadband, not beepers",
    "idling": "Engines are stopped when they are not needed",
    "handling": "Materials are lowered, not dropped, and tailgates are not banged",
    "briefing": "The crew is briefed on quiet working",
    "respite": "Neighbours get nights off",
    "relocation": "The worst-affected neighbours are offered somewhere else to stay",
}


def ticked(details: Mapping[str, Any]) -> list[str]:
    """The words of each ticked line of the checklist."""
    chosen = details.get("checklist", ())
    return [words for key, words in CHECKLIST.items() if key in chosen]


def in_words(details: Mapping[str, Any]) -> dict[str, str]:
    """Each detail by its label. Each tick stands alone, so that a comparison shows only those that changed."""
    texts = {}
    for key, detail in DETAILS.items():
        if key != "checklist":
            texts[detail.label] = details.get(key, "")
    for words in ticked(details):
        texts[words] = "ticked"
    return texts


def missing(details: Mapping[str, Any], result: Result, affected: Sequence[int]) -> list[tuple[str, str]]:
    """The key of each detail that a submission needs and has not got, with what to say about it."""
    needed = dict.fromkeys(("title", "location", "activity"), "Fill this in before you submit.")
    if _has_night_work(result):
        needed["why_night"] = "Some of the work is at night, so say why."
    if affected:
        over = "The work is over the limits, so" if result.exceeds else "The work may be over the limits, so"
        needed["communication"] = f"{over} say how neighbours will be told."
        needed["monitoring"] = f"{over} say what will be measured, or why nothing will."
        needed["phone"] = f"{over} neighbours need someone to ring."
        if not details.get("checklist"):
            needed["mitigation"] = f"{over} tick the mitigation that will be used, or describe it here."

    not_given = []
    for key, message in needed.items():
        if not details.get(key):
            not_given.append((key, message))
    return not_given


def _has_night_work(result: Result) -> bool:
    for outcome in result.results:
        for worked in outcome.periods:
            if worked.period.part == "night":
                return True
    return False
