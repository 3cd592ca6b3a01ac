"""A backup's memory depends on the longest row, and not on how many there are."""

import tracemalloc

import pytest

from calculator.config import backup
from calculator.projects.models import Project
from calculator.projects.monitoring_models import Attachment
from calculator.projects.plan_models import PlanVersion

ROW_BYTES = 1 << 20
ROW_COUNT = 24


def peak_bytes(job, *arguments):
    tracemalloc.start()
    try:
        assert job(*arguments) == ROW_COUNT
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("model", "field", "value"),
    [(Attachment, "content", b"\xff" * ROW_BYTES), (PlanVersion, "text", "x" * ROW_BYTES)],
    ids=["files", "frozen texts"],
)
def test_long_rows_go_one_at_a_time(db, tmp_path, model, field, value):
    project = Project.objects.create(name="Test", terms_data={}, agreed_data={})
    for number in range(ROW_COUNT):
        more = {"number": number} if model is PlanVersion else {}
        model.objects.create(project=project, **{field: value}, **more)
    with (tmp_path / "rows").open("w+b") as file:
        assert peak_bytes(backup._write_rows, model, file) < 12 * ROW_BYTES
        model.objects.all().delete()
        file.seek(0)
        assert peak_bytes(backup._read_rows, model, file) < 12 * ROW_BYTES
    assert model.objects.filter(**{field: value}).count() == ROW_COUNT
