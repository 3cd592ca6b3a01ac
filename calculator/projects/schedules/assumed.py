"""A Schedule's assumptions, with the contractor's own choices apart from what the project fixes."""

from calculator.assessment import Result
from calculator.assessment.analysis.assumptions import ProjectFacts, assumptions
from calculator.exchange.report import calculation, model
from calculator.exchange.report.model import Block
from calculator.projects.project_terms import Terms

# All that a project fixed of the settings, in a revision of format 1.
_FIRST_FIXED = ("options.duration",)


def assumption_blocks(result: Result, terms: Terms, *, all_agreed: bool = True) -> list[Block]:
    """`all_agreed` is False for format 1, which was calculated on the manager's terms, agreed or not."""
    receiver_indexes = []
    for receiver_index, receiver in enumerate(result.document.receivers):
        if terms.sets(receiver):
            receiver_indexes.append(receiver_index)
    settings = [spec.path for spec in terms.setting_fields] if all_agreed else list(_FIRST_FIXED)
    facts = ProjectFacts([*settings, "limits"], receiver_indexes, {spec.attribute for spec in terms.receiver_fields})

    chosen = []
    fixed_rows = []
    for assumption in assumptions(result, facts):
        if assumption.from_project:
            fixed_rows.append((assumption.text, assumption.effect))
        else:
            chosen.append(assumption)

    blocks = list(calculation.assumed(chosen))
    if fixed_rows:
        blocks.append(model.heading("Agreed project facts" if all_agreed else "Project facts", 3))
        blocks.append(model.paragraph("The project sets these, not the contractor.", small=True))
        blocks.append(model.table({"Fact": 9, "Effect": 2.6}, fixed_rows))
    return blocks
