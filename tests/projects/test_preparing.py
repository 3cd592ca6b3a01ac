"""An import is worked out before the lock, and again if someone changed what it relied on."""

from django.db import connection

from calculator.projects.models import Project
from calculator.projects.monitoring import register_import
from calculator.projects.preparing import prepared_then_locked
from tests.on_site import add_addresses

TOP = b"Date,Time,Address,LAeq"
# The limit is 45 dB at night and 70 dB by day.
OVER = b"\n2/3/2026,22:00,1 Test Road,52"
WITHIN = b"\n3/3/2026,10:00,2 Test Road,52"


def test_the_work_is_done_once_and_before_the_transaction(team):
    outside = len(connection.atomic_blocks)

    def depth(project):
        return len(connection.atomic_blocks)

    with prepared_then_locked(team.member(team.manager), depth, lambda project: project.name) as prepared_at:
        assert (prepared_at, len(connection.atomic_blocks)) == (outside, outside + 1)


def test_it_is_done_again_from_the_project_as_it_now_is(team):
    def name_then_rename(project):
        Project.objects.update(name="Renamed")
        return project.name

    with prepared_then_locked(team.member(team.manager), name_then_rename, lambda project: project.name) as name:
        assert name == "Renamed"


def test_a_survey_that_arrives_while_a_register_is_read_is_not_doubled(team, monkeypatch):
    add_addresses(team)
    read_register = register_import.read_register

    def overtaken(project, content):
        found = read_register(project, content)
        monkeypatch.undo()
        register_import.import_surveys(team.member(team.manager), TOP + WITHIN)
        return found

    monkeypatch.setattr(register_import, "read_register", overtaken)
    assert register_import.import_surveys(team.member(team.manager), TOP + OVER + WITHIN) == 1
    readings = team.project.readings.order_by("number")
    assert list(readings.values_list("number", "address__name")) == [(1, "2 Test Road"), (2, "1 Test Road")]
    action = team.project.actions.get()
    assert action.reading.number == 2
    assert action.what.startswith("Reading 2 at 1 Test Road")
