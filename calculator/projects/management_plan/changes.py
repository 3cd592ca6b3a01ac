"""What differs between two frozen plans, section by section: the words, and the figures."""

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from calculator.exchange.report.model import Block
from calculator.projects.management_plan.issuing import CONDITIONS_TITLE, LOGO
from calculator.projects.plan_models import PlanForm

_NO_SECTION: Mapping[str, Any] = {"text": "", "blocks": [], "gaps": []}


class Change(NamedTuple):
    what: str
    before: str
    after: str


class Run(NamedTuple):
    """A stretch of words that is "kept", "removed" or "added"."""

    fate: str
    text: str


class SectionChange(NamedTuple):
    title: str
    words: Sequence[Run]
    figures: Sequence[Change]


def changes_between(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[SectionChange]:
    found = [SectionChange("Cover and peer review", [], _cover_changes(old, new))]
    old_sections = {section["key"]: section for section in old["sections"]}
    for section in new["sections"]:
        title = section["title"] if section["key"] in old_sections else f"{section['title']} (new)"
        found.append(_section_change(title, old_sections.pop(section["key"], _NO_SECTION), section))
    for section in old_sections.values():
        found.append(_section_change(f"{section['title']} (taken out)", section, _NO_SECTION))
    found.append(SectionChange(CONDITIONS_TITLE, [], _differences(_conditions(old), _conditions(new))))
    return [change for change in found if change.words or change.figures]


def _cover(content: Mapping[str, Any]) -> dict[str, str]:
    review = content["peer_review"]
    return {
        "Project": content["project"],
        "Form": PlanForm(content["form"]).label,
        "Peer reviewer": review["reviewer"],
        "Date of the peer review": review["day"],
        "Findings of the peer review": review["findings"],
    }


def _cover_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    changes = _differences(_cover(old), _cover(new))
    old_logo = old["images"].get(LOGO)
    new_logo = new["images"].get(LOGO)
    if old_logo != new_logo:
        changes.append(Change("Logo", "A logo" if old_logo else "", "A new logo" if new_logo else ""))
    return changes


def _conditions(content: Mapping[str, Any]) -> dict[str, str]:
    titles = {section["key"]: section["title"] for section in content["sections"]}
    return {text: titles.get(key, "Not pointed to a section") for text, key in content["conditions"]}


def _differences(old: Mapping[str, str], new: Mapping[str, str]) -> list[Change]:
    changes = []
    for what in {**new, **old}:
        if old.get(what, "") != new.get(what, ""):
            changes.append(Change(what, old.get(what, ""), new.get(what, "")))
    return changes


def _section_change(title: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> SectionChange:
    figures = _row_changes(_rows(old["blocks"]), _rows(new["blocks"]))
    figures += _line_changes("Notes", _lines(old["blocks"]), _lines(new["blocks"]))
    figures += _picture_changes(_pictures(old["blocks"]), _pictures(new["blocks"]))
    if not figures and old["blocks"] != new["blocks"]:
        figures.append(Change("Order or layout", "", "Changed"))
    figures += _line_changes("Still missing", old["gaps"], new["gaps"])
    return SectionChange(title, _runs(old["text"], new["text"]), figures)


def _runs(old: str, new: str) -> list[Run]:
    if old == new:
        return []
    old_words = re.findall(r"\S+\s*", old)
    new_words = re.findall(r"\S+\s*", new)
    matcher = SequenceMatcher(None, [word.strip() for word in old_words], [word.strip() for word in new_words])
    runs = []
    for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if tag in ("replace", "delete"):
            runs.append(Run("removed", "".join(old_words[old_start:old_end])))
        if tag != "delete":
            runs.append(Run("kept" if tag == "equal" else "added", "".join(new_words[new_start:new_end])))
    return runs


def _rows(blocks: Sequence[Block]) -> dict[str, dict[str, str]]:
    """Each row's cells by heading, under a name made of its table's caption and its first cell."""
    rows = {}
    counts: dict[str, int] = {}
    for block in blocks:
        if block["kind"] not in ("table", "facts"):
            continue
        headings = block.get("headings", ["", ""])
        for first, *cells in block["rows"]:
            name = f"{block['caption'].rstrip('.')}: {first}" if block.get("caption") else first
            counts[name] = counts.get(name, 0) + 1
            if counts[name] > 1:
                name = f"{name} (row {counts[name]})"
            rows[name] = dict(zip(headings[1:], cells, strict=True))
    return rows


def _row_changes(old: Mapping[str, Mapping[str, str]], new: Mapping[str, Mapping[str, str]]) -> list[Change]:
    changes = []
    for name in {**new, **old}:
        before = old.get(name)
        after = new.get(name)
        if before != after:
            changes.append(Change(name, _cells_unlike(before, after), _cells_unlike(after, before)))
    return changes


def _cells_unlike(cells: Mapping[str, str] | None, others: Mapping[str, str] | None) -> str:
    if cells is None:
        return ""
    lines = []
    for heading, cell in cells.items():
        if cell and (others is None or others.get(heading) != cell):
            lines.append(f"{heading}: {cell}" if heading else cell)
    if not lines and others is None:
        return "Listed"
    return "\n".join(lines)


def _lines(blocks: Sequence[Block]) -> list[str]:
    lines = []
    for block in blocks:
        if "text" in block:
            lines.append(block["text"])
        lines += block.get("lines", [])
    return lines


def _line_changes(what: str, old: Sequence[str], new: Sequence[str]) -> list[Change]:
    removed = [line for line in old if line not in new]
    added = [line for line in new if line not in old]
    return [Change(what, "\n".join(removed), "\n".join(added))] if removed or added else []


def _pictures(blocks: Sequence[Block]) -> dict[str, Block]:
    return {block["caption"]: block for block in blocks if block["kind"] in ("drawing", "image")}


def _picture_changes(old: Mapping[str, Block], new: Mapping[str, Block]) -> list[Change]:
    changes = []
    for caption in {**new, **old}:
        if caption not in new:
            changes.append(Change(caption, "A figure", ""))
        elif caption not in old:
            changes.append(Change(caption, "", "A new figure"))
        elif old[caption] != new[caption]:
            changes.append(Change(caption, "A figure", "Redrawn"))
    return changes
