"""The management plan: each issued version, the working copy and the typical activities."""

from functools import partial

from calculator.exchange.report.pdf import write_pdf
from calculator.exchange.tables.cells import Row
from calculator.projects.management_plan import versions
from calculator.projects.management_plan.issuing import WorkingCopy
from calculator.projects.models import Project
from calculator.projects.plan_models import ManagementPlan, PlanVersion
from calculator.projects.record.archive import Archive, when
from calculator.projects.record.names import folder_name
from calculator.projects.record.sheets import add_sheet
from calculator.projects.schedules.sheet_overrides import typical_overrides

_FOLDER = "Management plan"


def add_plans(archive: Archive, project: Project) -> None:
    what = "Each version, with the council’s decision."
    archive.table(f"{_FOLDER}/Versions.csv", what, partial(_decisions, project))
    for number in list(project.plan_versions.reverse().values_list("number", flat=True)):
        folder = f"{_FOLDER}/Version {number}"
        with archive.attempt(folder):
            _add_version(archive, folder, project.plan_versions.get(number=number))

    plan = ManagementPlan.objects.filter(project=project).first()
    if plan:
        _add_working_copy(archive, project, plan)
    for position, typical in enumerate(project.typical_activities.all(), 1):
        folder = f"{_FOLDER}/Typical activities/" + folder_name(f"{position:02} {typical.stage}")
        archive.add(f"{folder}/Stage.txt", "The stage of the works that it stands for.", typical.stage.encode())
        with archive.attempt(folder):
            add_sheet(archive, folder, typical.sheet, typical_overrides(typical, may_edit=True), _FOLDER)


def _add_version(archive: Archive, folder: str, version: PlanVersion) -> None:
    archive.frozen(folder, version)
    for key in version.pictures.values_list("key", flat=True):
        archive.picture(_FOLDER, key, "A picture in the plan.")
    what = "The plan as it was issued."
    archive.made(f"{folder}/Management plan.pdf", what, lambda: write_pdf(versions.version_report(version)))


def _add_working_copy(archive: Archive, project: Project, plan: ManagementPlan) -> None:
    folder = f"{_FOLDER}/Working copy"
    data = {"form": plan.form, "logo": plan.logo_id, "words": plan.words, "conditions_met": plan.conditions_met}
    archive.data(f"{folder}/Words.json", "What the manager has written or accepted.", data)
    if plan.logo_id:
        archive.picture(_FOLDER, plan.logo_id, "The logo.")
    what = "The plan as it would be issued now."
    archive.made(f"{folder}/Draft.pdf", what, lambda: write_pdf(versions.draft_report(WorkingCopy(project, plan))))


def _decisions(project: Project) -> list[Row]:
    rows: list[Row] = []
    for version in project.plan_versions.reverse().defer("text"):
        rows.append(
            {
                "Version": version.number,
                "Issued": when(version.issued_at),
                "Issued by": version.issued_by,
                "Status": version.get_state_display(),
                "Decided": when(version.decided_at),
                "Decided by": version.decided_by,
                "The council’s comment": version.comment,
                "Fingerprint (SHA-256)": version.fingerprint,
            }
        )
    return rows
