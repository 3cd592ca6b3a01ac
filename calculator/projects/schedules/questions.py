"""A revision's blocks, sorted under the questions that a reviewer asks. Every release's headings are known here."""

from collections.abc import Iterable

from calculator.exchange.report.model import Block
from calculator.projects.schedules.compact import compact

WORK = "work"
OVER = "over"
ALONGSIDE = "alongside"
ASSUMED = "assumed"
PROMISED = "promised"

TITLES = {
    WORK: "What, where and when",
    OVER: "Who is over, and by how much",
    ALONGSIDE: "What else is on",
    ASSUMED: "What was assumed",
    PROMISED: "What is promised",
}
# In the order in which they are shown.
_QUESTION_OF = {
    "The work": WORK,
    "Location plan": WORK,
    "Plant": WORK,
    # No figure should be read before what puts it in doubt.
    "Points to check": OVER,
    "Predicted noise": OVER,
    "Predicted vibration": OVER,
    "Nearest neighbours": OVER,
    "Assumptions that lower the result": ASSUMED,
    "Commitments": PROMISED,
    "Mitigation": PROMISED,
    "Communication with neighbours": PROMISED,
    "Monitoring": PROMISED,
    "The project’s conditions and contacts": PROMISED,
}
_NO_PLAN = "No location plan was given."


def answers(blocks: Iterable[Block]) -> dict[str, list[Block]]:
    """The blocks under each question. One under a heading that is not listed stays with the block before it."""
    sections: dict[str, list[Block]] = {heading: [] for heading in _QUESTION_OF}
    heading = "The work"
    for block in compact(blocks):
        if block["kind"] == "heading":
            if block["level"] == 2 and block["text"] in sections:
                heading = block["text"]
            if block["text"] != "The work":
                sections[heading].append({**block, "level": block["level"] + 1})
        elif block.get("text") == _NO_PLAN:
            sections["Location plan"].append(block)
        else:
            sections[heading].append(block)

    found: dict[str, list[Block]] = {question: [] for question in TITLES}
    for heading, question in _QUESTION_OF.items():
        found[question] += sections[heading]
    return found
