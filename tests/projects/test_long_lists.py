import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculator.projects.demo import make_demo
from calculator.projects.models import Member, Role
from tests.projects.crowding import crowd


@pytest.mark.parametrize("role", Role.values)
def test_list_pages_take_no_more_queries_for_a_thousand_schedules(library, client, role):
    make_demo()
    member = Member.objects.get(role=role)
    client.force_login(member.user)
    urls = [
        reverse("projects"),
        *(reverse(name, args=[member.project_id]) for name in ("project", "history", "register_csv")),
    ]

    def queries(url):
        member.record("changed something, so that no sum is remembered")
        with CaptureQueriesContext(connection) as seen:
            assert client.get(url).status_code == 200
        return len(seen)

    crowd(member, 12)
    few = [queries(url) for url in urls]
    crowd(member, 1000)
    for url, most in zip(urls, few, strict=True):
        assert queries(url) <= most
    assert "Job 1000" in client.get(urls[1]).content.decode()
    assert "Job 500" in client.get(urls[3]).content.decode()
