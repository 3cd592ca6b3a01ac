"""A plan's outline as a report."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from calculator import __version__
from calculator.exchange.report import model
from calculator.exchange.report.model import Block, Report
from calculator.projects.management_plan.outline import Outline, Section
from calculator.projects.plan_models import PlanForm

UNACCEPTED = "Starting text: not yet accepted by the environment manager"
MISSING = "Still missing"
_CAPTION_LABELS = {"table": "Table", "drawing": "Figure", "image": "Figure"}
_HISTORY_COLUMNS = {"Version": 1.1, "Date": 2, "Issued by": 2.6, "Peer review": 3, "Council’s decision": 3.2}
# Text pasted from Word breaks its lines with vertical tabs, which a Word file cannot hold.
_LINE_BREAK = re.compile(r"\r\n|[\r\v\f]")


def plan_blocks(outline: Outline) -> list[Block]:
    """What a version freezes."""
    blocks = []
    names = {}
    for number, section in enumerate(outline.sections, 1):
        names[section.key] = f"{number}. {section.title}"
        blocks.append(model.heading(names[section.key]))
        blocks += _section_blocks(section)
    # The induction sheet ends the last section, and is copied and signed by itself.
    if any(block["kind"] == "page_break" for block in blocks):
        blocks.append(model.page_break())
    blocks += _conditions(outline, names)
    if outline.credits:
        blocks += [model.heading("Data credits"), model.bullets(outline.credits)]
    return _with_caption_numbers(blocks)


def plan_report(
    project_name: str,
    form: str,
    status: str,
    history: Sequence[Sequence[str]],
    blocks: Sequence[Block],
    images: Mapping[str, bytes],
    fingerprint: str = "",
) -> Report:
    """A row of `history` is a version, its date, who issued it, its peer review and the council's decision."""
    title = "Construction Noise and Vibration Management Plan"
    lines = [status]
    if form == PlanForm.SHORT:
        title = "Construction noise and vibration"
        lines.insert(0, "A section for the project’s environmental management plan")
    front = [model.cover(title, project_name, lines, "logo" if images.get("logo") else "")]
    front += [model.contents(), model.heading("Version history", 1) | {"listed": False}]
    if history:
        front.append(model.table(_HISTORY_COLUMNS, history))
    else:
        front.append(model.paragraph("No version has been issued."))
    if fingerprint:
        front.append(model.paragraph(f"This version’s fingerprint (SHA-256): {fingerprint}", small=True))
    front += [*_readiness(blocks), model.page_break()]

    body = []
    for block in blocks:
        # On a web page the sections sit under its title. Here the cover holds the title.
        if block["kind"] == "heading":
            body.append(block | {"level": max(1, block["level"] - 1)})
        else:
            body.append(block)
    footer = " · ".join(filter(None, (project_name, status, fingerprint[:12], f"WorksNoise {__version__}")))
    return Report(f"{project_name}: {title}", footer, [*front, *body], images)


def _section_blocks(section: Section) -> list[Block]:
    blocks = []
    text = _LINE_BREAK.sub("\n", section.text).strip("\n")
    if text and section.own_text is None:
        blocks.append(model.marked(UNACCEPTED, text))
    elif text:
        blocks += [model.paragraph(part) for part in text.split("\n\n")]
    if section.gaps:
        blocks.append(model.marked(MISSING, "\n".join(f"• {gap.text}" for gap in section.gaps)))
    return [*blocks, *section.blocks]


def _conditions(outline: Outline, names: Mapping[str, str]) -> list[Block]:
    if not outline.conditions:
        return []
    rows = []
    for condition in outline.conditions:
        rows.append((condition.text, names.get(condition.section_key, f"{MISSING}: no section is named")))
    table = model.table({"Condition": 7, "Section that meets it": 3}, rows)
    return [
        model.heading("Where each designation condition is met"),
        table | {"caption": "Designation conditions, and the section that meets each"},
    ]


def _with_caption_numbers(blocks: Sequence[Block]) -> list[Block]:
    counts: Counter[str] = Counter()
    numbered = []
    for block in blocks:
        label = _CAPTION_LABELS.get(block["kind"])
        if label and block.get("caption"):
            counts[label] += 1
            numbered.append(block | {"label": label, "number": counts[label]})
        else:
            numbered.append(block)
    return numbered


def _readiness(blocks: Sequence[Block]) -> list[Block]:
    """So that nobody has to read to the end to learn that the plan is unfinished."""
    marks = Counter(block.get("mark") for block in blocks)
    sentences = []
    if marks[UNACCEPTED]:
        sentences.append(f"Sections whose starting text is not yet accepted: {marks[UNACCEPTED]}.")
    if marks[MISSING]:
        sentences.append(f"Sections with something still missing: {marks[MISSING]}.")
    if not sentences:
        return []
    return [model.marked("This plan is not complete", "\n".join(sentences))]
